// Micro-entries are the agency's own cents. They go out and come back as fees, on no debt, so no
// debt's ledger gives their amounts away.
import type { IsoDate } from '../../domain/dates.ts';
import { Money } from '../../domain/money.ts';
import type { Movement } from '../../domain/movement.ts';
import { findPosted } from '../../store/ledger.ts';
import type { Transfer } from '../../store/transfers.ts';
import { postMoney } from '../money/post-money.ts';
import type { Work } from '../office.ts';
import type { ReturnRow } from '../payments/bank-rows.ts';

function settlementOf({ reference, kind, amount }: Transfer, date: IsoDate) {
  const isDebit = kind === 'micro-debit';
  return {
    key: `validation:${reference}:settled`,
    kind: 'fee',
    rail: 'ach',
    date,
    amount: Money.ZERO,
    fee: isDebit ? Money.negate(amount) : amount,
    through: isDebit ? 'processor' : 'bank',
  } satisfies Movement;
}

export async function postEntrySettled(work: Work, entry: Transfer, date: IsoDate): Promise<void> {
  if (entry.kind !== 'prenote') await postMoney(work, [settlementOf(entry, date)]);
}

export async function postEntryReturned(
  work: Work,
  entry: Transfer,
  effect: ReturnRow['effect'],
  date = work.today,
): Promise<void> {
  const settled = settlementOf(entry, date);
  const wasPosted = (await findPosted(work.trx, [settled.key])).size > 0;
  if (entry.kind === 'prenote' || (effect === 'never-paid' && !wasPosted)) return;
  const key = `validation:${entry.reference}:returned`;
  await postMoney(work, [{ ...settled, key, fee: Money.negate(settled.fee) }]);
}
