import type { Transfer } from './bank/transfers.ts';
import { dayOf, type Day } from './calendar.ts';
import {
  cardOf,
  isApproved,
  isVoided,
  unreversedCents,
  type CardTransaction,
} from './card/records.ts';
import { dollars, totalCents } from './cents.ts';
import type { Rail } from './entries.ts';
import { placementOf, type Check } from './pm/records.ts';
import type { State } from './state.ts';

type ChargeStatus =
  | 'declined'
  | 'pending'
  | 'unknown'
  | 'voided'
  | 'returned'
  | 'settled'
  | 'lateReturned'
  | 'refunded'
  | 'chargedBack';

/** One attempt to move money, in the same terms on every rail. */
export interface Charge {
  rail: Rail;
  /** The merchant's reference. Every check of a placement carries its Unique Account Id. */
  reference: string;
  /** For a card refund, the transaction id of its sale. */
  saleId?: string;
  transactionId: string;
  accountLast4: string;
  amount: string;
  status: ChargeStatus;
  date: Day;
}

const BANK_STATUSES: Record<Check['status'] | Transfer['status'], ChargeStatus> = {
  notGenerated: 'declined',
  invalid: 'declined',
  pending: 'pending',
  sent: 'pending',
  voided: 'voided',
  returned: 'returned',
  settled: 'settled',
  lateReturned: 'lateReturned',
  reversed: 'lateReturned',
};

export function listCharges(state: State): Charge[] {
  return [
    ...state.checks.all().map((check) => fromCheck(state, check)),
    ...transfers(state, 'debit'),
    ...cardTransactions(state, ['Payment']),
  ];
}

export function listPayouts(state: State): Charge[] {
  return [...transfers(state, 'credit'), ...cardTransactions(state, ['Fund', 'Refund'])];
}

function fromCheck(state: State, check: Check): Charge {
  return {
    rail: 'pm',
    reference: check.placementId,
    transactionId: check.id,
    accountLast4: placementOf(state, check).accountNumber.slice(-4),
    amount: dollars(check.cents),
    status: BANK_STATUSES[check.status],
    date: dayOf(check.submittedAt),
  };
}

function transfers(state: State, direction: Transfer['direction']): Charge[] {
  return state.transfers
    .where((transfer) => transfer.direction === direction && transfer.cents > 0)
    .map(({ rail, reference, id, accountNumber, cents, status, refundId, receivedAt }) => ({
      rail,
      reference,
      transactionId: id,
      accountLast4: accountNumber.slice(-4),
      amount: dollars(cents),
      status: refundId && status === 'settled' ? 'refunded' : BANK_STATUSES[status],
      date: dayOf(receivedAt),
    }));
}

function cardTransactions(state: State, types: CardTransaction['type'][]): Charge[] {
  return state.cardTransactions
    .where(({ type }) => types.includes(type))
    .map((transaction) => ({
      rail: 'card',
      reference: transaction.saleId ? '' : transaction.reference,
      saleId: transaction.saleId,
      transactionId: transaction.id,
      accountLast4: cardOf(state, transaction).maskedNumber.slice(-4),
      amount: dollars(transaction.approvedCents),
      status: cardStatus(state, transaction),
      date: dayOf(transaction.at),
    }));
}

function cardStatus(state: State, transaction: CardTransaction): ChargeStatus {
  if (transaction.status === 'UNKNOWN') return 'unknown';
  if (!isApproved(transaction)) return 'declined';
  if (isVoided(state, transaction)) return 'voided';
  if (totalCents(state.exceptionsOf(transaction.id)) < 0) return 'chargedBack';
  if (unreversedCents(state, transaction) === 0) return 'refunded';
  return transaction.batchOn ? 'settled' : 'pending';
}
