import { randomUUID } from 'node:crypto';
import { dayOf, type Moment } from '../calendar.ts';
import type { Cents } from '../cents.ts';
import { book } from '../entries.ts';
import type { State } from '../state.ts';
import { ACTIVITIES, EXCEPTIONS, type Activity, type ExceptionType } from './activities.ts';
import { codeOnNetwork } from './issuer.ts';
import { cardOf, isApproved, unreversedCents, type CardTransaction } from './records.ts';

const INTERCHANGE_CENTS = 25;

/** A line of a settlement batch. Until the batch closes it has no `batch`. */
export interface SettlementLine {
  id: string;
  transactionId: string;
  activity: Activity;
  cents: Cents;
  batch?: { id: string; closedAt: Moment };
}

export interface CardException {
  id: string;
  transactionId: string;
  type: ExceptionType;
  at: Moment;
  /** Negative when it is taken from the merchant. */
  cents: Cents;
}

export function addToBatch(
  state: State,
  transaction: CardTransaction,
  activity: Activity,
  cents = ACTIVITIES[activity].books === 'fee' ? INTERCHANGE_CENTS : transaction.approvedCents,
): void {
  const id = String(state.next('settlement line'));
  state.settlementLines.save({ id, transactionId: transaction.id, activity, cents });
}

export function takeOutOfBatch(state: State, sale: CardTransaction): void {
  state.settlementLines
    .where((line) => line.transactionId === sale.id && !line.batch)
    .forEach((line) => state.settlementLines.remove(line.id));
}

/** Shows in the chargeback query at once, and in the settlement query when the batch closes. */
export function raiseException(
  state: State,
  sale: CardTransaction,
  exception: { type: ExceptionType; cents?: Cents },
  now: Moment,
): void {
  const { type, cents = sale.approvedCents } = exception;
  const activity = EXCEPTIONS[type];
  const sign = activity === 'Chargeback' ? -1 : 1;
  const moved = activity ? sign * cents : 0;
  state.cardExceptions.save({
    id: randomUUID(),
    transactionId: sale.id,
    type,
    at: now,
    cents: moved,
  });
  if (activity) addToBatch(state, sale, activity, cents);
}

export function raiseActivity(
  state: State,
  transaction: CardTransaction,
  { activity, cents }: { activity: Activity; cents?: Cents },
): void {
  const status = ACTIVITIES[activity].corrects;
  if (status) state.cardTransactions.update(transaction, { status, resolvesTo: undefined });
  addToBatch(state, transaction, activity, cents);
}

/** The networks' morning reconciliation: yesterday's unknowns get an answer, and disputes arrive. */
export function reconcileCards(state: State, now: Moment): void {
  const today = dayOf(now);
  for (const transaction of state.cardTransactions.all()) {
    if (transaction.resolvesTo && dayOf(transaction.at) < today) resolve(state, transaction);
    if (transaction.chargebackOn !== today) continue;
    const cents = unreversedCents(state, transaction);
    if (cents > 0) raiseException(state, transaction, { type: 'Chargeback', cents }, now);
  }
}

export function closeBatch(state: State, now: Moment): void {
  const day = dayOf(now);
  const batch = { id: randomUUID(), closedAt: now };
  for (const line of state.settlementLines.where((open) => !open.batch)) {
    const { type, books: kind } = ACTIVITIES[line.activity];
    const undoes = type === 'Credit' && kind !== 'gross';
    book(state, { rail: 'card', day, kind, cents: undoes ? -line.cents : line.cents });
    state.settlementLines.update(line, { batch });
  }
  state.cardTransactions
    .where((transaction) => !transaction.batchOn && isApproved(transaction))
    .forEach((transaction) => state.cardTransactions.update(transaction, { batchOn: day }));
}

function resolve(state: State, transaction: CardTransaction): void {
  const { resolvesTo: status = transaction.status, type } = transaction;
  state.cardTransactions.update(transaction, { status, resolvesTo: undefined });
  const answerWith = (isoCode: string) =>
    state.cardTransactions.update(transaction, {
      networkResponse: codeOnNetwork(cardOf(state, transaction), isoCode),
    });
  if (status === 'UNKNOWN-ERROR') answerWith('05');
  if (!isApproved(transaction)) return;
  answerWith('00');
  addToBatch(state, transaction, type === 'Fund' ? 'FundToApproved' : 'SaleToApproved');
  if (type === 'Payment') addToBatch(state, transaction, 'InterchangeSale');
}
