import type { FieldType } from './field.ts';

/** A column: its name in the specification, its type, and other headings that people give it. */
export type Column<Type = FieldType<unknown>> = readonly [string, Type, ...aliases: string[]];

/** Columns by the record's key for each, in the order of the file. */
export type Columns = Record<string, Column>;

export type ValuesOf<C extends Columns> = {
  -readonly [Key in keyof C]: C[Key][1] extends FieldType<infer Value> ? Value : never;
};

/** A fault that shows only when a row's fields are taken together. */
export class RowFault<const Key extends string = string> {
  constructor(
    readonly key: Key,
    readonly reason: string,
  ) {}
}

export interface Layout<Result> {
  /** As the specification calls the file. */
  title: string;
  columns: Columns;
  /** Lists made by hand have no fixed order of columns to fall back on. */
  needsHeader?: boolean;
  /** Checks the fields of a row against each other, and adds what follows from them. */
  complete(values: Record<string, unknown>): Result | RowFault;
  /** Tells a record from those of another layout with the same columns. */
  recognises?(record: Result): boolean;
}

export type RecordOf<L> = L extends Layout<infer Result> ? Result : never;

export function defineLayout<const C extends Columns, Result = ValuesOf<C>>(layout: {
  title: string;
  columns: C;
  needsHeader?: boolean;
  complete?: (values: ValuesOf<C>) => Result | RowFault<keyof C & string>;
  recognises?: (record: NoInfer<Result>) => boolean;
}): Layout<Result> {
  // The reader fills in every key of `columns` from that column's type, which no type can say.
  return { complete: (values: unknown) => values, ...layout } as Layout<Result>;
}

/** Filling in a copy of this is several times faster than adding keys to an empty object. */
export function blankRecord(keys: string[]): Record<string, unknown> {
  return Object.fromEntries(keys.map((key) => [key, null]));
}

export function maskSecrets(columns: Columns, record: object): Record<string, unknown> {
  const shown: Record<string, unknown> = { ...record };
  for (const key in columns) {
    const mask = columns[key]?.[1].mask;
    const value = shown[key];
    if (mask && typeof value === 'string' && value !== '') shown[key] = mask(value);
  }
  return shown;
}
