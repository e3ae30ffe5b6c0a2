import { inBatches } from '../batch.ts';
import { readDelimited } from './delimited.ts';
import { isBlank, type Row } from './row.ts';
import type { Source } from './source.ts';

async function* filledRows(source: Source): AsyncGenerator<Row[], void> {
  for await (const rows of readDelimited(source)) yield rows.filter((row) => !isBlank(row));
}

/** The rows of a table that hold anything, in batches. */
export function readRows(source: Source): AsyncGenerator<Row[], void> {
  return inBatches(filledRows(source));
}
