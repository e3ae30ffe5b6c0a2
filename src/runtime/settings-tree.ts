import type { Kind } from './settings-kinds.ts';

interface Traits {
  default?: string;
  /** The default in sandbox mode, where it differs or production has none. */
  sandbox?: string;
  /** Production refuses a generated or example value. */
  secret?: boolean;
}

export const secret: Traits = { secret: true };
export const or = (value: string | number | boolean): Traits => ({ default: String(value) });

/** One environment variable. */
export class Setting<Value> {
  constructor(
    readonly name: string,
    readonly kind: Kind<Value>,
    readonly meaning: string,
    readonly traits: Traits & { optional?: boolean },
  ) {}
}

/** Without a default, it must be set. */
export function setting<Value>(
  name: string,
  kind: Kind<Value>,
  meaning: string,
  traits: Traits = {},
): Setting<Value> {
  return new Setting(name, kind, meaning, traits);
}

export function optional<Value>(
  name: string,
  kind: Kind<Value>,
  meaning: string,
  traits: Traits = {},
): Setting<Value | undefined> {
  return new Setting(name, kind, meaning, { ...traits, optional: true });
}

export interface SettingTree {
  readonly [key: string]: Setting<unknown> | SettingTree;
}

export type ValuesOf<Node> =
  Node extends Setting<infer Value> ? Value : { readonly [Key in keyof Node]: ValuesOf<Node[Key]> };

export type Environment = Readonly<Record<string, string | undefined>>;

export function settingsIn(node: Setting<unknown> | SettingTree): Setting<unknown>[] {
  return node instanceof Setting ? [node] : Object.values(node).flatMap(settingsIn);
}

/** An empty variable counts as unset: that is how .env files and Compose leave one out. */
export function givenText(env: Environment, { name }: Setting<unknown>): string | undefined {
  return env[name]?.trim() || undefined;
}

/** `values` has holes wherever `faults` names a variable. No fault quotes a value. */
export function readTree<Tree extends SettingTree>(
  tree: Tree,
  env: Environment,
  { sandbox }: { sandbox: boolean },
): { values: ValuesOf<Tree>; faults: string[] } {
  const faults: string[] = [];

  function readOne(one: Setting<unknown>): unknown {
    const { name, kind, traits } = one;
    const text = givenText(env, one) ?? (sandbox ? traits.sandbox : undefined) ?? traits.default;
    if (text === undefined) {
      if (!traits.optional) faults.push(`${name} is not set. ${one.meaning}`);
      return undefined;
    }
    const value = kind.read(text);
    if (value === undefined) faults.push(`${name} must be ${kind.expects}.`);
    return value;
  }

  function read(node: Setting<unknown> | SettingTree): unknown {
    if (node instanceof Setting) return readOne(node);
    return Object.fromEntries(Object.entries(node).map(([key, child]) => [key, read(child)]));
  }

  return { values: read(tree) as ValuesOf<Tree>, faults };
}
