// The same work on a book ten times the size, whose workflow starts are left waiting.
import { setTimeout as pause } from 'node:timers/promises';
import { writeClockOffset } from '../../src/store/books/sandbox-clock.ts';
import { listReconciliations } from '../../src/store/reconciliation/reconciliations.ts';
import { sql } from '../../src/store/sql.ts';
import { until } from '../support/until.ts';
import { measureBacklog } from './backlog.ts';
import {
  figureOf,
  millisecondsFor,
  peakMegabytes,
  tell,
  told,
  type Figure,
  type Target,
} from './figures.ts';
import { depositFor, serialsOf, writeDailyFile, writeReferral } from './invented-files.ts';
import { placeDebts } from './placed-debts.ts';
import { EVERYDAY_READS, raiseSomeExceptions, signInToConsole, slowestP99Ms } from './reads.ts';
import { onNewStack, type Stack } from './stack.ts';
import { leaveWaiting, PATIENCE, upload } from './upload.ts';

const DAY_MS = 86_400_000;
/** Long enough for the day on which every debt paid to be no longer a recent one. */
const DAYS_BETWEEN_CHECKS = 21;
/** Long enough that a p99 is not simply the slowest read of its kind. */
const MOST_READING_MS = 75_000;
const ROWS_PER_WAITING_START = 4;

const asFast = (unit: string, most = 1.5): Target => ({
  unit,
  reach: `ratio ${most} or less`,
  isMet: ({ ratio }) => ratio <= most,
});
const under = (most: number, unit: string): Target => ({
  unit,
  reach: `under ${most}`,
  isMet: ({ value }) => value < most,
});

export const TEN_TIMES = {
  intake: asFast('µs a row'),
  posting: asFast('µs a row'),
  inventory: asFast('µs a row'),
  reconciliation: asFast('ms', 1.2),
  reads: under(100, 'p99 ms'),
  today: under(1_000, 'ms'),
  apiMemory: under(600, 'peak MB'),
  workerMemory: under(600, 'peak MB'),
  hold: under(5_000, 'ms'),
  payment: under(5_000, 'ms'),
  pull: under(5_000, 'ms'),
};

const READS = {
  ...EVERYDAY_READS,
  'common status': () => '/v1/debts?status=awaiting-authorization',
  'rare status': () => '/v1/debts?status=on-hold',
};

async function databaseBytes({ office: { db } }: Stack): Promise<number> {
  const size = sql`select pg_database_size(current_database()) as bytes`;
  return (await db.one<{ bytes: number }>(size)).bytes;
}

/** Moves Dunlin's clock alone, which starts no routine. */
async function skipDays({ office }: Stack, days: number): Promise<void> {
  await writeClockOffset(office.db, (await office.clock.read()).clockOffsetMs + days * DAY_MS);
}

/** Ends the day and reconciles it. Throws unless it balances, with all the days before it. */
async function reconcileToday(stack: Stack): Promise<number> {
  const { api, office } = stack;
  const { today: date } = await office.clock.read();
  await leaveWaiting(stack);
  await skipDays(stack, 1);
  const milliseconds = await millisecondsFor(async () => {
    const { workflowId } = await api.post<{ workflowId: string }>('/v1/reconciliations', { date });
    const run = office.temporal.workflow.getHandle(workflowId);
    const hasEnded = async () => (await run.describe()).status.name === 'COMPLETED';
    await until(`${workflowId} ends`, hasEnded, PATIENCE);
  });
  const days = await listReconciliations(office.db, { limit: 2 * DAYS_BETWEEN_CHECKS });
  const unbalanced = days.find(({ status }) => status !== 'balanced');
  if (unbalanced) throw new Error(`A day did not balance: ${JSON.stringify(unbalanced)}`);
  return milliseconds;
}

/** Adds what Reconciliation Detail is checked against: Settlement Detail, and the bank's figure. */
async function completeDay(stack: Stack, serials: readonly number[], nth: number) {
  const { today: date } = await stack.office.clock.read();
  await upload(stack, await writeDailyFile(stack, 'SettlementDetail', serials, nth));
  await stack.api.post('/v1/deposits', { rail: 'pm', date, amount: depositFor(serials) });
}

/** A book of `debts` that all pay on one day. Weeks later `checks` of them, evenly spread, pay again. */
async function measureBook(stack: Stack, debts: number, checks: number) {
  const { api, processes } = stack;
  const tellOf = (name: string, value: number) => told(name, { value }).value;
  async function perRow(name: string, rows: number, task: () => Promise<unknown>) {
    const before = await databaseBytes(stack);
    const microseconds = (1000 * (await millisecondsFor(task))) / rows;
    const bytes = Math.round(((await databaseBytes(stack)) - before) / rows);
    return tellOf(`${name} (${bytes} bytes a row)`, microseconds);
  }

  tell(`A book of ${debts} debts`);
  const referral = await writeReferral(stack, serialsOf(debts));
  const intake = await perRow('intake', debts, () => upload(stack, referral));
  await raiseSomeExceptions(stack, debts);
  const reading = pause(Math.min(checks, MOST_READING_MS));
  const reads = await slowestP99Ms(stack, { reads: READS, debts }, reading);
  const today = tellOf('today', await millisecondsFor(await signInToConsole(stack)));
  const report = () => api.post('/v1/reports/inventory', { deliver: false });
  const inventory = await perRow('inventory', debts, report);

  const all = serialsOf(debts);
  await placeDebts(stack, all);
  const file = await writeDailyFile(stack, 'SettlementReconcilliationDetail', all);
  await leaveWaiting(stack);
  const posting = await perRow('posting', debts, () => upload(stack, file));
  await completeDay(stack, all, 1);
  await skipDays(stack, DAYS_BETWEEN_CHECKS - 1);
  tellOf('catching up', await reconcileToday(stack));

  const again = serialsOf(checks, { step: debts / checks });
  await upload(stack, await writeDailyFile(stack, 'SettlementReconcilliationDetail', again, 2));
  await completeDay(stack, again, 2);
  const reconciliation = tellOf('reconciliation', await reconcileToday(stack));
  const apiMemory = tellOf('apiMemory', await peakMegabytes(processes.api));
  const workerMemory = tellOf('workerMemory', await peakMegabytes(processes.worker));
  return { intake, posting, inventory, reconciliation, reads, today, apiMemory, workerMemory };
}

/** One run of each size. The smaller book is the baseline. */
export async function measureTenTimes(rows: number): Promise<Record<string, Figure>> {
  const small = await onNewStack((stack) => measureBook(stack, rows, rows));
  const large = await onNewStack((stack) => measureBook(stack, 10 * rows, rows));
  const waiting = Math.ceil(rows / ROWS_PER_WAITING_START);
  tell(`Staff at work behind ${waiting} starts`);
  const urgent = await onNewStack((stack) => measureBacklog(stack, waiting));
  const baselines = new Map(Object.entries(small));
  const pairs = [
    ...Object.entries(large).map(([name, value]) => ({
      name,
      value,
      baseline: baselines.get(name),
    })),
    ...Object.entries(urgent).map(([name, pair]) => ({ name, ...pair })),
  ];
  return Object.fromEntries(pairs.map((pair) => [pair.name, figureOf([pair])]));
}
