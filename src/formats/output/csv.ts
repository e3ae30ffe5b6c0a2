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

function encode(lines: string[][], bom = false): Buffer {
  return Buffer.from(
    stringify(lines, { quoted: true, quoted_empty: true, record_delimiter: 'windows', bom }),
  );
}

export function csvHeader<Row>(columns: readonly ReportColumn<Row>[], bom = false): Buffer {
  return encode([columns.map(({ heading }) => keptAsText(heading))], bom);
}

export function csvLines<Row>(columns: readonly ReportColumn<Row>[], rows: readonly Row[]): Buffer {
  return encode(rows.map((row) => columns.map((column) => cellOf(column, row))));
}

async function* chunks<Row>(columns: readonly ReportColumn<Row>[], rows: Rows<Row>, bom: boolean) {
  const ahead = [csvHeader(columns, bom)];
  const held: Row[] = [];
  const take = () => Buffer.concat([...ahead.splice(0), csvLines(columns, held.splice(0))]);
  for await (const row of rows) {
    if (held.push(row) === ROWS_PER_CHUNK) yield take();
  }
  yield take();
}

/** A CSV for people, with a header. Excel needs the byte-order mark to show accents properly. */
export function csvStream<Row>(
  columns: readonly ReportColumn<Row>[],
  rows: Rows<Row>,
  { byteOrderMark = true } = {},
): Readable {
  return Readable.from(chunks(columns, rows, byteOrderMark), { objectMode: false });
}
