import { SEARCH_ATTRIBUTES } from '../../domain/search-attributes.ts';
import { wakeDebts } from '../../store/outbox.ts';
import { startAfterCommit } from '../../store/workflow-starts.ts';
import type { Office } from '../office.ts';
import { unfinishedWorkflows } from './unfinished.ts';

/** Longer than the Schedule's interval, since lists lag. The daily patrol finds what is older. */
const LOOK_BACK_MS = 15 * 60_000;
const LIMIT = 20_000;
const URGENT_BELOW = 500;

/** A condition in Temporal's list language. */
export function endedBadlySince(sinceMs: number): string {
  const statuses = "'Terminated', 'Canceled', 'Failed', 'TimedOut'";
  return `ExecutionStatus IN (${statuses}) AND CloseTime > '${new Date(sinceMs).toISOString()}'`;
}

/** Starts again each workflow that has lately ended with work to do. A debt restarts its payments. */
export async function restartEndedWorkflows({ temporal, db }: Office) {
  const workflowIds = new Set<string>();
  const debtIds = new Set<string>();
  const query = endedBadlySince(Date.now() - LOOK_BACK_MS);
  for await (const { workflowId, typedSearchAttributes } of temporal.workflow.list({ query })) {
    const debtId = typedSearchAttributes.get(SEARCH_ATTRIBUTES.debtId);
    if (debtId !== undefined) debtIds.add(debtId);
    if (workflowIds.add(workflowId).size === LIMIT) break;
  }
  await db.transaction((trx) =>
    wakeDebts(trx, [...debtIds], { urgent: debtIds.size < URGENT_BELOW }),
  );

  const unfinished = workflowIds.size > 0 ? await unfinishedWorkflows(db) : [];
  const others = unfinished.filter(({ workflowId }) => workflowIds.has(workflowId));
  for (const start of others) await startAfterCommit(db, start);
  return { debts: debtIds.size, others: others.length };
}
