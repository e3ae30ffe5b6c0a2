/**
 * Calls to Payliance can each take a minute, so they have task queues of their own beside the main
 * one. A slow API then holds up no pull, and no void waits behind a debit.
 */
export function taskQueuesOf(main: string) {
  return { main, sends: `${main}-sends`, voids: `${main}-voids` };
}

/** The names under which staff read the local activities in Temporal UI. */
export const LOCAL_ACTIVITY_NAMES = {
  loadDebt: 'Read the debt from Postgres',
  publishStanding: 'Record where the debt stands',
  requestReconciliation: 'Ask for the day before to be reconciled',
} as const;

/** A file, a run or a payment does not wait behind thousands of debts. The default is 3, and 1 is first. */
export const AHEAD_OF_DEBTS = { priorityKey: 2 };
