import { dayOf, type Day, type Moment } from '../calendar.ts';
import { decimal, refuse, succeed, type Operation } from '../http/operation.ts';
import { pageOf } from '../http/paging.ts';
import type { State } from '../state.ts';
import { ACTIVITIES } from './activities.ts';
import { networkAnswerOf } from './payments.ts';
import { cardOf } from './records.ts';

const midnight = (day: Day | undefined) => (day ? `${dayOf(day)}T00:00:00` : null);

export const queryTransactions = pagedQuery({
  list: 'Transactions',
  rowsOf: (state) => state.cardTransactions.all(),
  momentOf: (transaction) => transaction.at,
  describe: (state, transaction) => ({
    ...particularsOf(state, transaction.id),
    transactionType: transaction.type,
    network: cardOf(state, transaction).network,
    ...networkAnswerOf(transaction),
    errorMessage: transaction.errorMessage ?? '',
    batchDate: midnight(transaction.batchOn),
  }),
});

export const querySettlements = pagedQuery({
  list: 'Settlements',
  rowsOf: (state) => state.settlementLines.all(),
  momentOf: (line) => line.batch?.closedAt,
  describe: (state, line) => ({
    ...particularsOf(state, line.transactionId),
    settlementId: line.batch?.id,
    settlementActivity: line.activity,
    settlementDate: midnight(line.batch?.closedAt),
    settlementAmount: decimal(line.cents),
    settlementType: ACTIVITIES[line.activity].type,
  }),
});

export const queryChargebacks = pagedQuery({
  list: 'Chargebacks',
  rowsOf: (state) => state.cardExceptions.all(),
  momentOf: (exception) => exception.at,
  describe: (state, exception) => ({
    ...particularsOf(state, exception.transactionId),
    exceptionType: exception.type,
    exceptionId: `CB-${exception.transactionId.slice(-12)}`,
    exceptionDate: midnight(exception.at),
    exceptionAmount: decimal(exception.cents),
    chargebackCode: '10.4',
    chargebackReason: 'Other Fraud - Card Absent Environment',
    chargebackId: exception.id,
  }),
});

function pagedQuery<T>(query: {
  list: string;
  rowsOf: (state: State) => T[];
  momentOf: (row: T) => Moment | undefined;
  describe: (state: State, row: T) => object;
}): Operation {
  return (state, fields) => {
    const page = pageOf(state, query.rowsOf(state), query.momentOf, {
      start: fields('startDate'),
      end: fields('endDate'),
      pageId: fields('pageId'),
    });
    if (typeof page === 'string') return refuse(page);
    const rows = page.rows.map((row) => query.describe(state, row));
    return succeed({ [query.list]: rows, pageId: page.nextPageId });
  };
}

function particularsOf(state: State, transactionId: string) {
  const transaction = state.cardTransactions.get(transactionId);
  if (!transaction) throw new Error(`There is no card transaction ${transactionId}`);
  const card = cardOf(state, transaction);
  return {
    uniqueRef: transaction.reference,
    transactionId,
    cardId: card.id,
    cardNumber: card.maskedNumber,
    firstName: card.firstName,
    lastName: card.lastName,
    memo: transaction.memo,
    transactionDate: transaction.at,
    transactionAmount: decimal(transaction.cents),
  };
}
