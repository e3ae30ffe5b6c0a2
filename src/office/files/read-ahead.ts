import { eachInTurns, type Batch, type Numbered } from '../../formats/batch.ts';

/**
 * Reads and prepares the next batch while the caller writes this one, so that Node and Postgres
 * work at the same time. A failure to read is thrown in its turn, after the batches before it.
 */
export async function* readAhead<Row>(
  batches: AsyncIterable<Batch<Row>>,
  prepare?: (record: Numbered<Row>) => unknown,
): AsyncGenerator<Batch<Row>, void> {
  const source = batches[Symbol.asyncIterator]();
  async function readOne(): Promise<Batch<Row> | undefined> {
    const next = await source.next();
    if (next.done) return undefined;
    if (prepare) await eachInTurns(next.value.records, prepare);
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
