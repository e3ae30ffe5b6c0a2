import { addDays } from '../../domain/dates.ts';
import { easternInstant } from '../../domain/eastern-time.ts';
import { voidableAttempt } from '../../domain/payment-course.ts';
import { stopReasonOf } from '../../domain/payment-rules.ts';
import { GatewayError, type CardActivity } from '../../gateways/card-client.ts';
import { readAttempts, setVoidAsked, type StoredAttempt } from '../../store/payments.ts';
import { loadDebt } from '../debts/load.ts';
import { transact, type Office, type Work } from '../office.ts';
import { lookUp } from './answers.ts';
import { lockAttempt, type KnownAttempt } from './attempts.ts';
import { totalOf } from './bank-entries.ts';
import { alone, unlessDown, type Progress } from './fence.ts';
import { postReversed, recordOutcome, recordVoided, stopAttempt } from './outcomes.ts';

type Verdict = 'voided' | 'too-late';

/** A card sale was posted when it was approved, so its void takes the money back. */
export async function recordVoid(work: Work, attempt: StoredAttempt): Promise<void> {
  await recordVoided(work, attempt);
  if (attempt.rail !== 'card') return;
  const moved = { attempt, total: totalOf(attempt), date: work.today };
  await postReversed(work, moved, 'voided', 'correction');
}

/** Payliance makes a refund of a void that the network turns down. */
export function undoesSale({ transactionType, status }: CardActivity): boolean {
  return (transactionType === 'void' || transactionType === 'refund') && status === 'approved';
}

/** Decides under the debt's lock. Resolves to the attempt, if Payliance has to be asked. */
async function beginVoid(work: Work, reference: string): Promise<KnownAttempt | undefined> {
  const known = await lockAttempt(work, reference);
  const reason = stopReasonOf(known.debt, known.payment);
  if (!reason || voidableAttempt(known.payment, work.today) !== known.attempt) return undefined;
  if (known.rail !== 'tranfusion') {
    await setVoidAsked(work.trx, reference, true);
    return known;
  }
  // TranFusion has no void. A file that has not left yet is withdrawn by its own last check.
  if (known.awaitsFile) await stopAttempt(work, known, reason);
  else await recordOutcome(work, [known], 'void-refused');
  return undefined;
}

async function voidAtBank(office: Office, known: KnownAttempt): Promise<Verdict | undefined> {
  const before = await lookUp(office, known);
  if (before === 'not-found') return undefined;
  if (before.is === 'voided') return 'voided';
  if (before.processorId === undefined) return 'too-late';
  const { outcome } = await office.ach.void({ authorizationId: before.processorId });
  if (outcome === 'accepted') return 'voided';
  return outcome === 'declined' ? 'too-late' : undefined;
}

/** A void has no reference to look up. One sent at midnight may be listed on the next day. */
async function wasVoided({ card, clock }: Office, { reference, committedOn }: StoredAttempt) {
  const { today } = await clock.read();
  const to = today > committedOn ? addDays(committedOn, 1) : committedOn;
  for await (const row of card.queryTransactions({ from: committedOn, to })) {
    if (row.uniqueRef === reference && undoesSale(row)) return true;
  }
  return false;
}

async function voidSale(office: Office, known: KnownAttempt): Promise<Verdict | undefined> {
  // An earlier request of ours may have worked.
  if (known.voidAsked && (await wasVoided(office, known))) return 'voided';
  const answer = await office.card.void({ uniqueRef: known.reference });
  if (answer.outcome === 'accepted') return 'voided';
  if (answer.outcome === 'not-sent') throw new GatewayError(answer.reason);
  const wasRefunded = answer.outcome === 'unknown' && answer.reason === 'duplicate';
  return answer.outcome === 'declined' || (wasRefunded && !known.voidAsked)
    ? 'too-late'
    : undefined;
}

async function recordVerdict(office: Office, attempt: StoredAttempt, verdict: Verdict) {
  await transact(office, async (work) => {
    if (verdict === 'voided') return recordVoid(work, attempt);
    await recordOutcome(work, [attempt], 'void-refused');
    await setVoidAsked(work.trx, attempt.reference, false);
  });
}

/** Voids an attempt that may no longer be collected, or records that it was too late. */
export function voidDebit(office: Office, reference: string): Promise<Progress> {
  return alone(office, reference, async () => {
    const known = await transact(office, (work) => beginVoid(work, reference));
    if (known === undefined) return { ended: true };
    const asking = (known.rail === 'card' ? voidSale : voidAtBank)(office, known);
    const verdict = await unlessDown(office, asking);
    if (verdict === undefined) return { ended: false };
    await recordVerdict(office, known, verdict);
    return { ended: true };
  });
}

/** Once its day is over nobody asks again, and the card's transactions have the last word. */
function concludeVoid(office: Office, attempt: StoredAttempt): Promise<Progress> {
  return alone(office, attempt.reference, async () => {
    const { now } = await office.clock.read();
    const lastAskedAt = easternInstant(addDays(attempt.committedOn, 1), '00:00');
    const landedAtMs = lastAskedAt.getTime() + office.settings.gateway.landingSeconds * 1000;
    if (now.getTime() < landedAtMs) return { ended: false };
    const voided = await unlessDown(office, wasVoided(office, attempt));
    if (voided !== undefined) await recordVerdict(office, attempt, voided ? 'voided' : 'too-late');
    return { ended: voided !== undefined };
  });
}

/** Finds out about a debt's card voids that had no answer. Resolves to whether none is in doubt. */
export async function concludeVoids(office: Office, debtId: string): Promise<boolean> {
  const references = (await loadDebt(office.db, debtId)).payments
    .flatMap(({ rail, attempts }) => (rail === 'card' ? attempts : []))
    .flatMap(({ reference, voided }) => (voided ? [] : reference));
  for (const attempt of (await readAttempts(office.db, references)).values()) {
    if (attempt.voidAsked && !(await concludeVoid(office, attempt)).ended) return false;
  }
  return true;
}
