import type { Queryable } from '../../store/database.ts';
import { unfinishedFiles } from '../../store/files.ts';
import { hasUnfiledPulls } from '../../store/pulls.ts';
import type { WorkflowStart } from '../../store/workflow-starts.ts';
import { unfinishedRefunds } from '../transfers/unfinished.ts';
import { fileWorkflow, PULL_RUN } from './workflow-ids.ts';

/** What should be running, besides debts, their payments and the Schedules. All may start again. */
export async function unfinishedWorkflows(db: Queryable): Promise<WorkflowStart[]> {
  return [
    ...((await hasUnfiledPulls(db)) ? [PULL_RUN] : []),
    ...(await unfinishedFiles(db)).map(fileWorkflow),
    ...(await unfinishedRefunds(db)),
  ];
}
