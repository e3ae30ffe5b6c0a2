import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { Batch, Tally } from './batch.ts';
import { SITUATIONS } from './model/situations.ts';

const LIVES_PER_BATCH = 1_000;
/** A large odd stride, so that runs from neighbouring seeds share no batch. */
const SEED_STRIDE = 0x9e3779b1;

/** The first batch has the run's own seed, so any batch can be repeated as a run by itself. */
function* batchesOf({ seed, lives }: Batch): Generator<Batch> {
  for (let done = 0, next = seed; done < lives; done += LIVES_PER_BATCH) {
    yield { seed: next, lives: Math.min(LIVES_PER_BATCH, lives - done) };
    next = (next + SEED_STRIDE) >>> 0;
  }
}

function addTo(total: Tally, { lives, facts, situations, failure }: Tally): void {
  total.lives += lives;
  total.facts += facts;
  total.failure ??= failure;
  for (const each of SITUATIONS) {
    total.situations[each] = (total.situations[each] ?? 0) + (situations[each] ?? 0);
  }
}

/** Shares the lives among all cores, and stops at the first failure. */
export async function runOnAllCores(run: Batch, onProgress: (lives: number) => void) {
  const total: Tally = { lives: 0, facts: 0, situations: {} };
  const batches = batchesOf(run);
  const cores = Math.min(availableParallelism(), Math.ceil(run.lives / LIVES_PER_BATCH));
  const workers = Array.from(
    { length: cores },
    () => new Worker(new URL('worker.js', import.meta.url)),
  );
  async function keepBusy(worker: Worker): Promise<void> {
    for (const batch of batches) {
      worker.postMessage(batch);
      const [tally] = (await once(worker, 'message')) as [Tally];
      addTo(total, tally);
      onProgress(total.lives);
      // Leaving the loop closes the generator, which stops the other workers too.
      if (total.failure) return;
    }
  }
  try {
    await Promise.all(workers.map(keepBusy));
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
  return total;
}
