import { randomUUID } from 'node:crypto';
import { checksumOf } from '../../domain/engine/checksum.ts';
import { SEARCH_ATTRIBUTES } from '../../domain/engine/search-attributes.ts';
import { AHEAD_OF_DEBTS } from '../../domain/engine/task-queues.ts';
import { FOLD_VERSION } from '../../domain/lifecycle/debt.ts';
import type { Circumstances, Delivery } from '../../domain/lifecycle/delivery.ts';
import type { Fact } from '../../domain/lifecycle/facts.ts';
import { tellFacts } from '../../domain/lifecycle/story.ts';
import { factsAfter } from '../../store/books/facts.ts';
import {
  claimDeliveries,
  finishDeliveries,
  releaseDeliveries,
  type Claimed,
} from '../../store/books/outbox.ts';
import { noteStirred } from '../../store/books/sandbox-clock.ts';
import { claimStarts, finishStarts } from '../../store/books/workflow-starts.ts';
import { writeStatus } from '../../store/debts/debts.ts';
import { debtWorkflowId } from '../books/workflow-ids.ts';
import type { ClockReading } from '../clock.ts';
import type { Office } from '../office.ts';

const FACTS_PER_SIGNAL = 200;
const BATCH = 32;
/** Each step of a payment or a pull may queue behind two of these. */
const BULK_BATCH = 16;
/** Shorter than the outbox's lease. */
const CALL_TIMEOUT_MS = 10_000;

export function circumstancesOf(
  { settings }: Pick<Office, 'settings'>,
  { today, clockOffsetMs }: ClockReading,
): Circumstances {
  return { today, clockOffsetMs, policy: settings.policy, foldVersion: FOLD_VERSION };
}

/** Tries every item, and sorts them by how it went. */
async function tryEach<Item>(
  { temporal, logger }: Office,
  items: readonly Item[],
  call: (item: Item) => Promise<unknown>,
) {
  const results = await temporal.withDeadline(Date.now() + CALL_TIMEOUT_MS, () =>
    Promise.allSettled(items.map(call)),
  );
  const failure = results.find((result) => result.status === 'rejected');
  if (failure) logger.warn({ err: failure.reason }, 'Temporal did not take a delivery; will retry');
  return {
    done: items.filter((_, at) => results[at]?.status === 'fulfilled'),
    failed: items.filter((_, at) => results[at]?.status === 'rejected'),
  };
}

async function noteIfSandbox({ db, settings }: Office, workflowIds: readonly string[]) {
  if (settings.mode === 'sandbox') await noteStirred(db, workflowIds);
}

function signalDebt({ temporal, settings }: Office, row: Claimed, delivery: Delivery) {
  const workflowId = debtWorkflowId(row);
  return temporal.workflow.signalWithStart('debt', {
    workflowId,
    taskQueue: settings.temporal.taskQueue,
    args: [{ debtId: row.debtId }],
    staticSummary: `Debt ${row.debtId}`,
    signal: tellFacts(delivery.facts, delivery.today),
    signalArgs: [delivery, checksumOf(workflowId, delivery)],
    typedSearchAttributes: [
      { key: SEARCH_ATTRIBUTES.debtId, value: row.debtId },
      { key: SEARCH_ATTRIBUTES.status, value: row.status },
      { key: SEARCH_ATTRIBUTES.clientNumber, value: row.clientNumber },
      { key: SEARCH_ATTRIBUTES.debtorNumber, value: row.debtorNumber },
    ],
  });
}

/**
 * A debt closes when its last letter is queued. Neither the echo of that step nor the news that the
 * letter has left is a reason for a new run.
 */
function isPostscript({ status, standingSeq }: Claimed, facts: readonly Fact[]): boolean {
  const [first] = facts;
  if (status !== 'closed' || first === undefined || first.seq > standingSeq + 1) return false;
  return facts.every(({ seq, type }) => seq <= standingSeq || type === 'letter-sent');
}

/** Takes one batch of one priority from the outbox to the debts' workflows. Resolves to their ids. */
export async function deliverFacts(
  office: Office,
  priority: { urgent: boolean },
): Promise<string[]> {
  const { db } = office;
  const lease = randomUUID();
  const limit = priority.urgent ? BATCH : BULK_BATCH;
  const claimed = await claimDeliveries(db, { ...priority, lease, limit });
  if (claimed.length === 0) return [];
  const wanted = claimed.map((row) => ({ ...row, afterSeq: row.afterSeq ?? row.lastSeq }));
  const factsByDebt = await factsAfter(db, wanted, FACTS_PER_SIGNAL);
  const circumstances = circumstancesOf(office, await office.clock.read());
  const rows = claimed.map((row) => {
    const facts = factsByDebt.get(row.debtId) ?? [];
    const throughSeq = facts.at(-1)?.seq ?? row.lastSeq;
    return { ...row, facts, throughSeq, whole: throughSeq >= row.lastSeq };
  });

  const { done, failed } = await tryEach(office, rows, (row) =>
    isPostscript(row, row.facts)
      ? writeStatus(db, row.debtId, row.throughSeq, { status: 'closed', waitingFor: 'nothing' })
      : signalDebt(office, row, { ...circumstances, facts: row.facts, throughSeq: row.throughSeq }),
  );
  const workflowIds = done.map(debtWorkflowId);
  await noteIfSandbox(office, workflowIds);
  await finishDeliveries(db, lease, done);
  await releaseDeliveries(
    db,
    lease,
    failed.map(({ debtId }) => debtId),
  );
  return workflowIds;
}

/** Starts one batch of the workflows that committed transactions asked for. */
export async function deliverStarts(office: Office): Promise<string[]> {
  const lease = randomUUID();
  const starts = await claimStarts(office.db, lease, BATCH);
  if (starts.length === 0) return [];
  const { done } = await tryEach(office, starts, ({ workflowType, workflowId, args }) =>
    office.temporal.workflow.signalWithStart(workflowType, {
      workflowId,
      taskQueue: office.settings.temporal.taskQueue,
      args,
      signal: 'Requested',
      priority: AHEAD_OF_DEBTS,
    }),
  );
  const workflowIds = done.map(({ workflowId }) => workflowId);
  await noteIfSandbox(office, workflowIds);
  await finishStarts(office.db, lease, workflowIds);
  return workflowIds;
}
