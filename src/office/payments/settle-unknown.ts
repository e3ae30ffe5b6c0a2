import { Money } from '../../domain/money.ts';
import { isInFlight } from '../../domain/payment-status.ts';
import { Refusal } from '../../domain/refusal.ts';
import { readClaim } from '../../store/claims.ts';
import type { Work } from '../office.ts';
import { lockAttempt } from './attempts.ts';
import { totalOf } from './bank-entries.ts';
import { postSettled, recordDeclined } from './outcomes.ts';

/**
 * Records what a person found out from Payliance. `amount` is for a partial approval. Should
 * Payliance report the debit after all, it is posted then, and never a second time.
 */
export async function settleUnknown(
  work: Work,
  reference: string,
  verdict: 'paid' | 'not-paid',
  amount?: Money,
): Promise<void> {
  const attempt = await lockAttempt(work, reference);
  if (!isInFlight(attempt.attempt)) {
    throw new Refusal('conflict', 'outcome-known', 'The outcome of this debit is known already.');
  }
  const { sends, sending, acknowledged, landsInMs } = await readClaim(work.trx, reference);
  if (attempt.rail === 'tranfusion' ? attempt.awaitsFile : sends === 0) {
    throw new Refusal('conflict', 'not-sent', 'This debit has not left. Cancel its payment.');
  }
  if (verdict === 'not-paid') {
    if (!acknowledged && (sending || (landsInMs ?? 0) > 0)) {
      const why = 'A request may still be on its way to Payliance. Try again shortly.';
      throw new Refusal('conflict', 'may-still-land', why);
    }
    await recordDeclined(work, attempt, { code: 'not-paid', retryable: false });
    return;
  }
  const total = amount ?? totalOf(attempt);
  if (!Money.isPositive(total) || Money.exceeds(total, totalOf(attempt))) {
    const why = `The debit was for ${Money.format(totalOf(attempt))}.`;
    throw new Refusal('invalid', 'invalid-amount', why, 'amount');
  }
  await postSettled(work, [{ attempt, total, date: work.today }]);
}
