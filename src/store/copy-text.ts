export type CopyValue = string | number | boolean | Buffer | Date | null | undefined;
export type CopyRow = readonly CopyValue[];

/** Few, so that Postgres starts on the first rows while the rest are being written out. */
const ROWS_PER_WRITE = 100;
const SPECIAL = /[\\\t\n\r]/;
const ESCAPES: Record<string, string> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' };

function cell(value: CopyValue): string {
  if (typeof value === 'string') {
    return SPECIAL.test(value) ? value.replace(/[\\\t\n\r]/g, (c) => ESCAPES[c] ?? c) : value;
  }
  if (value === null || value === undefined) return '\\N';
  if (value instanceof Date) return value.toISOString();
  return Buffer.isBuffer(value) ? `\\\\x${value.toString('hex')}` : String(value);
}

/** Rows in the text format of Postgres's COPY. */
export function* copyText(rows: readonly CopyRow[]): Generator<string> {
  for (let from = 0; from < rows.length; from += ROWS_PER_WRITE) {
    const lines = rows.slice(from, from + ROWS_PER_WRITE).map((row) => row.map(cell).join('\t'));
    yield `${lines.join('\n')}\n`;
  }
}
