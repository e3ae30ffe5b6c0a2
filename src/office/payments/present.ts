// "Never twice": a request leaves only under a claim, and a second claim is granted only when
// Payliance does not know the reference and the first request can no longer reach it.
import { addDays } from '../../domain/dates.ts';
import { ASK_A_PERSON_AFTER_DAYS } from '../../domain/payment-course.ts';
import { isUnanswered } from '../../domain/payment-status.ts';
import type { NotSent } from '../../gateways/payliance/outcomes.ts';
import { closeClaim, readClaim, returnClaim } from '../../store/claims.ts';
import type { Claim, ClaimState, Fence } from '../../store/claims.ts';
import { raiseExceptions } from '../../store/exceptions.ts';
import type { StoredAttempt } from '../../store/payments.ts';
import { transact, type Office, type Work } from '../office.ts';
import { answerOfDebit, answerOfSale, lookUp, recordAnswer, type Answer } from './answers.ts';
import { loadAttempt, lockAttempt } from './attempts.ts';
import { claimAttempt, type Order } from './claim.ts';
import { alone, unlessDown, type Progress } from './fence.ts';
import { askAPerson, recordOutcome, recordRefused } from './outcomes.ts';

const MAX_SENDS = 3;
const REPORT_UNSENT_AFTER_MS = 15 * 60_000;

const TOO_LATE: NotSent = {
  outcome: 'not-sent',
  reason: 'unreachable',
  message: 'The worker was held up until the request could not have landed in time',
};

function claimOf({ settings }: Office, reference: string, number: number): Claim {
  return { reference, number, landingSeconds: settings.gateway.landingSeconds };
}

async function dispatch({ ach, card }: Office, order: Order): Promise<Answer | NotSent> {
  if ('sale' in order) {
    const sale = await card.tokenizedSale(order.sale);
    return sale.outcome === 'not-sent' ? sale : answerOfSale(sale);
  }
  const debit = await ach.debit(order.debit);
  return debit.outcome === 'not-sent' ? debit : answerOfDebit(debit);
}

/** Resolves to whether the attempt has ended. */
async function recordUnsent(work: Work, attempt: StoredAttempt, claim: Claim, unsent: NotSent) {
  const { reference: subject, debtId } = attempt;
  const since = await returnClaim(work.trx, claim, work.now);
  if (unsent.reason === 'invalid-request') {
    await recordRefused(work, attempt, 'unsendable', unsent.message);
    return true;
  }
  if (work.now.getTime() - since.getTime() >= REPORT_UNSENT_AFTER_MS) {
    const summary = `Debit ${subject} on ${debtId} has not left. ${unsent.message}.`;
    await raiseExceptions(work, [{ kind: 'unsent-debit', subject, summary, debtId }]);
  }
  return false;
}

async function send(office: Office, fence: Fence, claim: Claim): Promise<Progress> {
  const { landingSeconds, timeoutSeconds } = office.settings.gateway;
  // The wall clock, because a monotonic one stands still while a machine is suspended.
  const leavesByMs = Date.now() + (landingSeconds - timeoutSeconds) * 1000;
  const order = await transact(office, (work) => claimAttempt(work, claim));
  if (order === undefined) {
    return { ended: !isUnanswered((await loadAttempt(office.db, claim.reference)).attempt) };
  }
  await fence.confirm();
  const answer = Date.now() < leavesByMs ? await dispatch(office, order) : TOO_LATE;

  return transact(office, async (work) => {
    const attempt = await lockAttempt(work, claim.reference);
    if ('outcome' in answer) return { ended: await recordUnsent(work, attempt, claim, answer) };
    await closeClaim(work.trx, claim);
    return { ended: await recordAnswer(work, attempt, answer) };
  });
}

/** Records what a look-up found, and asks a person once the timetable has run out. */
async function recordLookUp(work: Work, reference: string, found: Answer | undefined) {
  const known = await lockAttempt(work, reference);
  if (!isUnanswered(known.attempt)) return true;
  if (found && (await recordAnswer(work, known, found))) return true;
  if (work.today >= addDays(known.committedOn, ASK_A_PERSON_AFTER_DAYS)) {
    await askAPerson(work, known, `Payliance has given no outcome since ${known.committedOn}`);
  }
  return false;
}

/** A claim still open behind a free fence is a dead worker's, whose request may have just left. */
async function claimStateOf(office: Office, attempt: StoredAttempt): Promise<ClaimState> {
  const state = await readClaim(office.db, attempt.reference);
  if (!state.sending) return state;
  return transact(office, async (work) => {
    await recordOutcome(work, [attempt], 'unclear');
    await closeClaim(work.trx, claimOf(office, attempt.reference, state.claims));
    return readClaim(work.trx, attempt.reference);
  });
}

/** Takes an attempt as far as is safe now: sends it, or looks it up, or looks it up and resends it. */
export function presentDebit(office: Office, reference: string): Promise<Progress> {
  return alone(office, reference, async (fence) => {
    const known = await loadAttempt(office.db, reference);
    if (!isUnanswered(known.attempt)) return { ended: true };
    // Read before the look-up, which counts only if it began after the last request could land.
    const { claims, sends, acknowledged, landsInMs } = await claimStateOf(office, known);
    const next = claimOf(office, reference, claims + 1);
    if (landsInMs === null && !acknowledged) return send(office, fence, next);

    const found = await unlessDown(office, lookUp(office, known));
    const neverArrived = found === 'not-found' && landsInMs === 0 && !acknowledged;
    if (neverArrived && sends < MAX_SENDS) return send(office, fence, next);
    const answer = found === 'not-found' ? undefined : found;
    const ended = await transact(office, (work) => recordLookUp(work, reference, answer));
    return { ended, ...(landsInMs && !acknowledged ? { landsInMs } : {}) };
  });
}
