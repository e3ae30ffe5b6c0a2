import { workflowInfo } from '@temporalio/workflow';

/**
 * A quarter of what Temporal allows before it suggests a new run. Few of a large book's workflows
 * are cached, so most signals cost a replay of the whole history.
 */
const LONG_FROM_EVENTS = 1_000;

export function hasLongHistory(): boolean {
  const { historyLength, continueAsNewSuggested } = workflowInfo();
  return continueAsNewSuggested || historyLength >= LONG_FROM_EVENTS;
}
