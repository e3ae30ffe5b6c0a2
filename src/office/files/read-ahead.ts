import { setImmediate as giveWay } from 'node:timers/promises';
import type { Batch, Numbered } from '../../formats/batch.ts';

/** About a millisecond's work, which is how long an answer from Postgres may have to wait. */
const RECORDS_PER_TURN = 50;

/**
 * Reads and prepares the next batch while the caller writes this one, so that Node and Postgres
 * work at the same time. A failure to read is thrown in its turn, after the batches before it.
 */
export async function* readAhead<Row>(
  batches: AsyncIterable<Batch<Row>>,
  prepare: (record: Numbered<Row>) => unknown,
): AsyncGenerator<Batch<Row>, void> {
  const source = batches[Symbol.asyncIterator]();
  async function readOne(): Promise<Batch<Row> | undefined> {
    const next = await source.next();
    if (next.done) return undefined;
    for (const [at, record] of next.value.records.entries()) {
      if (at % RECORDS_PER_TURN === 0) await giveWay();
      prepare(record);
    }
    return next.value;
  }

  try {
    let batch = await readOne();
    while (batch) {
      const coming = readOne();
      // It is awaited below, unless the caller gives up first.
      coming.catch(() => {});
      yield batch;
      batch = await coming;
    }
  } finally {
    await source.return?.();
  }
}
