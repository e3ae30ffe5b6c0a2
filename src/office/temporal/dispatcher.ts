import { setTimeout as pause } from 'node:timers/promises';
import { isPostingBulk } from '../../store/files.ts';
import type { Office } from '../office.ts';
import { activityOf } from './activity-of.ts';
import { deliverFacts, deliverStarts } from './deliver.ts';

const IDLE_MS = 150;
const AFTER_FAILURE_MS = 1_000;
const PACING = { intervalMs: 50, tries: 100 };

/**
 * Temporal accepts signals faster than workers handle them, and a task queue is first in, first
 * out. So the bulk lane stays one batch ahead of the workers, and no urgent fact queues behind more.
 * It also rests while a large file is being posted: the books come first, and take only seconds.
 */
function pacedBulkLane(office: Office): () => Promise<string[]> {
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

/** Carries the outbox to Temporal until stopped. Any number may run at once. */
export function startDispatcher(office: Office): { stop(): Promise<void> } {
  const stopping = new AbortController();
  const { signal } = stopping;

  async function run(deliver: () => Promise<string[]>): Promise<void> {
    while (!signal.aborted) {
      const restMs = await deliver().then(
        (delivered) => (delivered.length === 0 ? IDLE_MS : 0),
        (error: unknown) => {
          office.logger.warn({ err: error }, 'The outbox could not be delivered; will retry');
          return AFTER_FAILURE_MS;
        },
      );
      if (restMs > 0) await pause(restMs, undefined, { signal }).catch(() => {});
    }
  }

  const lanes = [
    run(() => deliverStarts(office)),
    run(() => deliverFacts(office, { urgent: true })),
    run(pacedBulkLane(office)),
  ];
  return {
    async stop() {
      stopping.abort();
      await Promise.all(lanes);
    },
  };
}
