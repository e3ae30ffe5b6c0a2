import { workflowInfo } from '@temporalio/workflow';
import type { IsoDate } from '../src/domain/dates.ts';
import { activities, requestReconciliation } from './activities.ts';
import { untilNoLongerRequested } from './requests.ts';

const SCHEDULED_START = { name: 'TemporalScheduledStartTime', type: 'DATETIME' } as const;

/** What the Schedule starts. It only names the day, so that each day has a workflow id of its own. */
export function dailyReconciliation() {
  const scheduledAt = workflowInfo().typedSearchAttributes.get(SCHEDULED_START);
  return untilNoLongerRequested(() => requestReconciliation(scheduledAt?.getTime()));
}

/** One business date: hear every source that answers, then check the books and report. */
export function reconciliation({ date }: { date: IsoDate }) {
  return untilNoLongerRequested(async () => {
    const down = await activities('Collect and post the waiting files').collectAndPost();
    return activities(`Check the books through ${date}`).concludeDay(date, down);
  });
}
