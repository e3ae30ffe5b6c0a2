import { proxyActivities, proxyLocalActivities, type ActivityOptions } from '@temporalio/workflow';
import type { Activities } from '../activities/index.ts';

/**
 * Activities, labelled for Temporal UI. Each is safe to repeat, so by default it is retried until it
 * succeeds. The heartbeat, not the length of the work, is what notices a dead worker.
 */
export function activities(summary: string, options: ActivityOptions = {}) {
  return proxyActivities<Activities>({
    summary,
    startToCloseTimeout: '2 hours',
    heartbeatTimeout: '15 seconds',
    ...options,
    retry: { initialInterval: '500 milliseconds', maximumInterval: '30 seconds', ...options.retry },
  });
}

/** Cheaper in history, but run again if a workflow task fails: never one that moves money. */
export const { loadDebt, publishStanding, requestReconciliation } =
  proxyLocalActivities<Activities>({
    startToCloseTimeout: '1 minute',
    retry: { initialInterval: '500 milliseconds', maximumInterval: '30 seconds' },
    localRetryThreshold: '5 seconds',
  });
