import { setTimeout as pause } from 'node:timers/promises';
import { isPostingBulk } from '../../store/files/files.ts';
import type { Office } from '../office.ts';
import { activityOf } from './activity-of.ts';
import { deliverFacts, deliverStarts } from './deliver.ts';
import type { Chore } from './repeat.ts';

/** Looking more often would only take Temporal's time from the work that is waited for. */
const PACING = { intervalMs: 125, tries: 40 };

/**
 * Temporal accepts signals faster than workers handle them, and a task queue is first in, first
 * out. So the bulk queue stays one batch ahead of the workers, and no urgent fact queues behind more.
 * It also rests while a large file is being posted: the books come first, and take only seconds.
 */
function pacedBulkQueue(office: Office): () => Promise<string[]> {
  let earlier: string | undefined;
  return async () => {
    if (await isPostingBulk(office.db)) return [];
    const delivered = await deliverFacts(office, { urgent: false });
    for (let tries = 0; earlier !== undefined && tries < PACING.tries; tries += 1) {
      if (!(await activityOf(office, earlier)).busy) break;
      await pause(PACING.intervalMs);
    }
    earlier = delivered.at(-1);
    return delivered;
  };
}

/** Carries the outbox to Temporal, a queue at a time. Any number of workers may do so at once. */
export function dispatching(office: Office): Chore[] {
  const queues = [
    () => deliverStarts(office),
    () => deliverFacts(office, { urgent: true }),
    pacedBulkQueue(office),
  ];
  return queues.map((deliver) => ({
    run: async () => (await deliver()).length > 0,
    idleMs: 150,
    afterFailureMs: 1_000,
    failure: 'The outbox could not be delivered',
  }));
}
