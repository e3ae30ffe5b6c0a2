import { debtWorkflowId } from '../../src/office/books/workflow-ids.ts';
import { accountNumberFor, outcomes } from '../../src/sandbox/index.ts';
import { readDebts } from '../../src/store/debts/debts.ts';
import { until } from '../support/until.ts';
import { tell, type Pair } from './figures.ts';
import { debtIdOf, serialsOf, writeReferral } from './invented-files.ts';
import type { Books, Stack } from './stack.ts';
import { upload } from './upload.ts';

/** Four weekly checks, and then the window for late returns. */
const LIFE_DAYS = 95;
const DAYS_PER_REQUEST = 19;

/** The fields of a request that bring an account which always pays. */
export async function goodAccount({ office }: Books, outcome: string, serial: number) {
  const { today } = await office.clock.read();
  return {
    account: {
      routingNumber: outcomes.routing.ordinary,
      accountNumber: accountNumberFor(outcome, serial),
    },
    authorization: { kind: 'written' as const, date: today, reference: `form ${serial}` },
  };
}

export async function authorizeForPm(stack: Stack, serial: number): Promise<void> {
  const { account, authorization } = await goodAccount(stack, outcomes.pm.paidInFull, serial);
  const paydays = { payDate: '2026-01-02', payFrequency: 'WEEKLY' };
  const attachment = { ...account, authorization, ...paydays };
  await stack.api.post(`/v1/debts/${debtIdOf(serial)}/bank-accounts`, attachment);
}

async function checkPaidInFourChecks({ api }: Stack, debtId: string): Promise<void> {
  const { status } = await api.get<{ status: string }>(`/v1/debts/${debtId}`);
  const entries = await api.all<{ kind: string }>(`/v1/debts/${debtId}/ledger`);
  const checks = entries.filter(({ kind }) => kind === 'receipt').length;
  if (status === 'closed' && checks === 4) return;
  throw new Error(`After ${LIFE_DAYS} days ${debtId} is ${status}, with ${checks} checks`);
}

/** News that comes after a debt has ended starts another run, so there may be several. */
async function runsOf({ office: { temporal } }: Stack, workflowId: string) {
  const describe = (runId?: string) => temporal.workflow.getHandle(workflowId, runId).describe();
  const latest = await describe();
  const runIds = await until(`${workflowId} is listed`, async () => {
    const listed = [];
    const query = `WorkflowId = '${workflowId}'`;
    for await (const { runId } of temporal.workflow.list({ query })) listed.push(runId);
    return listed.includes(latest.runId) ? listed : undefined;
  });
  return Promise.all(runIds.map(describe));
}

/** Also tells the figures from which a cluster is sized. */
async function eventsSoFar(stack: Stack, stage: string): Promise<number> {
  const debts = await readDebts(stack.office.db, [debtIdOf(1)]);
  const [workflowId = ''] = [...debts.values()].map(debtWorkflowId);
  const runs = await runsOf(stack, workflowId);
  const total = (of: (run: (typeof runs)[number]) => unknown) =>
    runs.reduce((sum, run) => sum + Number(of(run)), 0);
  const transitions = total(({ raw }) => raw.workflowExecutionInfo?.stateTransitionCount);
  const bytes = total(({ historySize }) => historySize);
  tell(`  ${stage}: ${runs.length} runs, ${transitions} state transitions, ${bytes} bytes`);
  return total(({ historyLength }) => historyLength);
}

/** One debt from referral until it closes, with the sandbox's files arriving day by day. */
export async function measureHistory(stack: Stack): Promise<Pair> {
  const { api } = stack;
  await upload(stack, await writeReferral(stack, serialsOf(1)));
  await api.post('/v1/sandbox/clock');
  await eventsSoFar(stack, 'referred');
  await authorizeForPm(stack, 1);
  for (let days = 0; days < LIFE_DAYS; days += DAYS_PER_REQUEST) {
    await api.post('/v1/sandbox/clock', { days: DAYS_PER_REQUEST });
  }
  await checkPaidInFourChecks(stack, debtIdOf(1));
  return { value: await eventsSoFar(stack, 'closed') };
}
