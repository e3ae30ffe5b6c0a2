import { inBatches } from '../batch.ts';
import { isZip } from './bytes.ts';
import { readDelimited } from './delimited.ts';
import { isBlank, type Row } from './row.ts';
import type { Source } from './source.ts';
import { readWorkbook } from './workbook.ts';

type Warn = (warning: string) => void;

async function* filledRows(source: Source, warn: Warn): AsyncGenerator<Row[], void> {
  const groups = (await isZip(source)) ? readWorkbook(source, warn) : readDelimited(source);
  for await (const rows of groups) yield rows.filter((row) => !isBlank(row));
}

/** The rows of a table that hold anything, in batches, whether it is text or a workbook. */
export function readRows(
  source: Source,
  warn: Warn = () => undefined,
): AsyncGenerator<Row[], void> {
  return inBatches(filledRows(source, warn));
}
