import { setTimeout as pause } from 'node:timers/promises';
import { sql } from '../../../src/store/sql.ts';
import { until } from '../../support/until.ts';
import { tell, type Pair } from '../figures.ts';
import type { Stack } from '../stack.ts';
import { PATIENCE } from '../upload.ts';

const ACH = 'echeck';
const SLOW_MS = 500;
/** Longer than Dunlin waits for an answer. */
const NEVER_MS = 600_000;
/** The day's pace drifts, and not evenly. In this order neither speed gains by a rise or by a curve. */
const TURNS = ['prompt', 'slow', 'slow', 'prompt', 'slow', 'prompt', 'prompt', 'slow'] as const;

const countAccepted = ({ office }: Stack) =>
  office.db.value<number>(sql`select count(*) from payment_attempts where acknowledged`);

/** The ACH API takes requests and does not answer them, until `control.clearFaults()`. */
export async function stopAnswering({ control }: Stack): Promise<void> {
  await control.addFault({ kind: 'delayBeforeAccepting', match: ACH, delayMs: NEVER_MS });
}

export async function untilDebitsHang({ control }: Stack): Promise<void> {
  const isWaitedFor = async () => (await control.faults()).some(({ fired }) => fired > 0);
  await until('a debit waits for Payliance', isWaitedFor, { ...PATIENCE, intervalMs: 500 });
}

/** Payliance changes speed by turns. Only turns that ended with instalments left to send are counted. */
export async function measureDebits(
  stack: Stack,
  { due, turnMs, rounds }: { due: number; turnMs: number; rounds: number },
): Promise<Pair> {
  const { control } = stack;
  const totals = { prompt: { sent: 0, ms: 0 }, slow: { sent: 0, ms: 0 } };
  const counts: string[] = [];
  for (const speed of Array.from({ length: rounds }, () => TURNS).flat()) {
    const fault = { kind: 'answerLate', match: ACH, delayMs: SLOW_MS } as const;
    const planted = speed === 'slow' ? await control.addFault(fault) : undefined;
    // Requests that left in the turn before are answered at its speed.
    await pause(SLOW_MS);
    const [before, beganMs] = [await countAccepted(stack), performance.now()];
    await pause(turnMs);
    const after = await countAccepted(stack);
    const ms = performance.now() - beganMs;
    if (planted) await control.removeFault(planted.id);
    if (after === due) break;
    totals[speed].sent += after - before;
    totals[speed].ms += ms;
    counts.push(`${speed} ${after - before}`);
  }
  tell(`  ${await countAccepted(stack)} of ${due} instalments sent. By turn: ${counts.join(', ')}`);
  const rateOf = ({ sent, ms }: typeof totals.slow) => (1000 * sent) / ms;
  return { value: rateOf(totals.slow), baseline: rateOf(totals.prompt) };
}
