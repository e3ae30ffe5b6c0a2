/** Payliance's layout: one record a line, every field in double quotes. */
const FIELD = /"((?:[^"]|"")*)"(?:,|$)/gy;

/** A column's heading, and how to fill it from a row. */
export type Columns<T> = Record<string, (row: T) => string>;

export function linesOf(text: string): string[] {
  return text.split(/\r?\n/).filter((line) => line !== '');
}

/** A line's fields by name, or nothing unless it has exactly those, all quoted. */
export function readRecord<Name extends string>(
  line: string,
  names: readonly Name[],
): Record<Name, string> | undefined {
  const fields = fieldsOf(line);
  if (fields.length !== names.length || writeLines([fields]) !== `${line}\r\n`) return undefined;
  const record = Object.fromEntries(names.map((name, column) => [name, fields[column]]));
  return record as Record<Name, string>;
}

/** As many fields as can be read from the start of a line. */
export function fieldsOf(line: string): string[] {
  const matches = [...line.matchAll(FIELD)];
  return matches.map((match) => (match[1] ?? '').replaceAll('""', '"'));
}

export function writeLines(lines: readonly (readonly string[])[]): string {
  const quote = (field: string) => `"${field.replaceAll('"', '""')}"`;
  return lines.map((fields) => `${fields.map(quote).join(',')}\r\n`).join('');
}

export function writeRows<T>(columns: Columns<T>, rows: readonly T[]): string {
  return writeLines(rows.map((row) => Object.values(columns).map((fill) => fill(row))));
}

/** A file without rows has no header either. */
export function writeRowsWithHeader<T>(columns: Columns<T>, rows: readonly T[]): string {
  return rows.length === 0 ? '' : writeLines([Object.keys(columns)]) + writeRows(columns, rows);
}
