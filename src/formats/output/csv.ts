import { Readable } from 'node:stream';
import { stringify } from 'csv-stringify/sync';
import type { ReportColumn, Rows } from './report-columns.ts';

const ROWS_PER_CHUNK = 500;

/** A spreadsheet would run these as formulas, quoted or not. The apostrophe keeps them text. */
function keptAsText(text: string): string {
  return /^(\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|[\t\r])/.test(text) ? `'${text}` : text;
}

function cellOf<Row>(column: ReportColumn<Row>, row: Row): string {
  const cell = String(column.value(row) ?? '');
  return column.type === 'text' ? keptAsText(cell) : cell;
}

async function* chunks<Row>(columns: readonly ReportColumn<Row>[], rows: Rows<Row>, bom: boolean) {
  let lines = [columns.map(({ heading }) => keptAsText(heading))];
  let first = true;
  const take = (): Buffer => {
    const text = stringify(lines, {
      quoted: true,
      quoted_empty: true,
      record_delimiter: 'windows',
      bom: bom && first,
    });
    [lines, first] = [[], false];
    return Buffer.from(text);
  };
  for await (const row of rows) {
    lines.push(columns.map((column) => cellOf(column, row)));
    if (lines.length >= ROWS_PER_CHUNK) yield take();
  }
  if (lines.length > 0) yield take();
}

/** A CSV for people, with a header. Excel needs the byte-order mark to show accents properly. */
export function csvStream<Row>(
  columns: readonly ReportColumn<Row>[],
  rows: Rows<Row>,
  { byteOrderMark = true } = {},
): Readable {
  return Readable.from(chunks(columns, rows, byteOrderMark), { objectMode: false });
}
