import { SETTING_SECTIONS } from './settings-table.ts';
import { settingsIn, type Setting } from './settings-tree.ts';

const SECTIONS = Object.entries(SETTING_SECTIONS).map(([title, tree]) => ({
  title,
  settings: settingsIn(tree),
}));

const EXAMPLE_PREFACE = `# Every setting of Dunlin. Lines that are not commented out must be filled in for production;
# the others show their defaults. \`npm start\` needs none. Written by \`npm run settings\`.`;

const MANUAL_PREFACE = `# Settings

\`dunlin api\`, \`dunlin worker\` and the other production commands read their settings from the
environment; [.env.example](../.env.example) is a file to start from. \`npm start\` and \`npm run demo\`
need none. An empty variable counts as unset. A process checks them all as it starts, and names
every one at fault without quoting its value.

Production is the default mode. It refuses:

- a secret that is missing, that Dunlin generated for its sandbox, or that starts with \`example\` or
  \`change-me\`;
- an SFTP mailbox without a pinned host key (get the fingerprint from the partner);
- plain HTTP to Payliance;
- the sandbox's settings.

To add a setting, add it to \`src/runtime/settings-table.ts\` and run \`npm run settings\`, which writes
this page.`;

function isRequired({ traits }: Setting<unknown>): boolean {
  return !traits.optional && traits.default === undefined;
}

function exampleLines(one: Setting<unknown>): string {
  const assignment = `${one.name}=${one.traits.default ?? ''}`;
  return `# ${one.meaning} (${one.kind.expects})\n${isRequired(one) ? '' : '# '}${assignment}`;
}

function manualRow(one: Setting<unknown>): string {
  const { name, kind, meaning, traits } = one;
  const none = isRequired(one) ? 'required' : 'none';
  const usual = traits.default === undefined ? none : `\`${traits.default}\``;
  const inSandbox = traits.sandbox === undefined ? '' : `; sandbox \`${traits.sandbox}\``;
  return `| \`${name}\` | ${meaning} | ${kind.expects} | ${usual}${inSandbox} |`;
}

function example(): string[] {
  return SECTIONS.flatMap(({ title, settings }) => [`### ${title}`, ...settings.map(exampleLines)]);
}

function manual(): string[] {
  const head = ['| Variable | Meaning | Takes | Default |', '|---|---|---|---|'];
  return SECTIONS.flatMap(({ title, settings }) => [
    `## ${title}`,
    ['<!-- prettier-ignore -->', ...head, ...settings.map(manualRow)].join('\n'),
  ]);
}

/** The files that list the settings, by path from the project's root. */
export const SETTINGS_PAGES = {
  '.env.example': `${[EXAMPLE_PREFACE, ...example()].join('\n\n')}\n`,
  'docs/settings.md': `${[MANUAL_PREFACE, ...manual()].join('\n\n')}\n`,
};
