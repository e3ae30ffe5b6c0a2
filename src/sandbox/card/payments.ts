import { randomUUID } from 'node:crypto';
import { addDays, dayOf, type Moment } from '../calendar.ts';
import { parseCents } from '../cents.ts';
import { book } from '../entries.ts';
import { refuse, succeed, type Answer, type Fields, type Operation } from '../http/operation.ts';
import { adjustPrefunded, prefundedCents } from '../prefunding.ts';
import type { State } from '../state.ts';
import { complaintAbout, PAYMENT_FIELDS, type CardSource } from './cards.ts';
import { codeOnNetwork, decide, isBlocked, screen, TEST_DELAY_MS } from './issuer.ts';
import {
  cardOf,
  findOriginal,
  isApproved,
  unreversedCents,
  type Card,
  type CardTransaction,
} from './records.ts';
import { cardScriptFor } from './scripts.ts';
import { addToBatch, takeOutOfBatch } from './settlement.ts';

const DAYS_TO_CHARGEBACK = 7;
const SLOW_TEST_CENTS = 3;
/** The spec's test sales, by cents, whose void fails and is made good by a refund. */
const REVERSAL_CODES = new Map([
  [7, 'ZZ,00'],
  [8, '21,00'],
]);

type Kind = 'Payment' | 'Fund';

export function pay(type: Kind, source: CardSource): Operation {
  return (state, fields, now) => {
    const card = complaintAbout(fields, PAYMENT_FIELDS) ?? source(state, fields);
    if (typeof card === 'string') return refuse(card);
    const objection = objectionTo(state, type, card, fields);
    if (objection) return refuse(objection);

    const transaction = authorize(state, { type, card, fields }, now);
    if (isApproved(transaction)) moveMoney(state, transaction, now);
    const delayMs = transaction.cents === SLOW_TEST_CENTS ? TEST_DELAY_MS : undefined;
    return { ...commonResponse(state, transaction), delayMs };
  };
}

export function retrieve(state: State, fields: Fields): Answer {
  const transaction = named(state, fields);
  return transaction ? commonResponse(state, transaction) : refuse('Not found');
}

export function reverse(request: 'Void' | 'Refund'): Operation {
  return (state, fields, now) => {
    const sale = named(state, fields);
    if (!sale) return refuse('Not found');
    if (sale.type !== 'Payment' || !isApproved(sale)) return refuse('Not an approved sale.');
    if (request === 'Void' && sale.batchOn) return refuse('The sale has settled. Use refund.');
    if (request === 'Refund' && !sale.batchOn) return refuse('The sale has not settled. Use void.');
    const leftCents = unreversedCents(state, sale);
    const cents =
      request === 'Refund' && fields('amount') ? parseCents(fields('amount')) : leftCents;
    if (!cents || cents > leftCents)
      return refuse('Invalid amount, or the sale is already reversed.');

    const fallbackCodes = REVERSAL_CODES.get(sale.cents);
    const reversal = state.cardTransactions.save({
      ...sale,
      id: randomUUID(),
      type: fallbackCodes ? 'Refund' : request,
      saleId: sale.id,
      at: now,
      cents,
      approvedCents: cents,
      status: 'COMPLETED',
      networkResponse: fallbackCodes ?? codeOnNetwork(cardOf(state, sale), '00'),
      batchOn: undefined,
      chargebackOn: undefined,
    });
    if (reversal.type === 'Void') takeOutOfBatch(state, sale);
    else addToBatch(state, sale, 'Refund', cents);
    addToBatch(state, sale, 'InterchangeReversal');
    return commonResponse(state, reversal);
  };
}

export function networkAnswerOf(transaction: CardTransaction) {
  return {
    networkResponse: transaction.networkResponse,
    transactionStatus: transaction.status,
    approvalCode: isApproved(transaction) ? transaction.id.slice(0, 6).toUpperCase() : '',
    avsResponse: transaction.avsResponse,
    securityResponse: transaction.securityResponse,
  };
}

function objectionTo(state: State, type: Kind, card: Card, fields: Fields): string | undefined {
  const isRepeat = state.cardTransactionsByReference(fields('uniqueRef')).length > 0;
  if (isRepeat && state.settings.get().rejectDuplicateReferences) return 'Duplicate uniqueRef.';
  if ((type === 'Fund' ? card.fund : card.sale) === 'Not Enabled')
    return 'The card is not enabled.';
  if (isBlocked(state, card)) return 'The card is blocked: prior cat-1 decline.';
  const isUnfunded = (parseCents(fields('amount')) ?? 0) > prefundedCents(state, 'card');
  return type === 'Fund' && isUnfunded ? 'Insufficient prefunded balance.' : undefined;
}

function authorize(
  state: State,
  { type, card, fields }: { type: Kind; card: Card; fields: Fields },
  now: Moment,
): CardTransaction {
  const cents = parseCents(fields('amount')) ?? 0;
  const screening = screen(card, fields('securityCode'));
  const decision = decide(state, { card, cents, screening, isSale: type === 'Payment' }, now);
  return state.cardTransactions.save({
    ...decision,
    networkResponse: codeOnNetwork(card, decision.networkResponse),
    id: randomUUID(),
    type,
    reference: fields('uniqueRef'),
    cardId: card.id,
    cardFingerprint: card.fingerprint,
    at: now,
    cents,
    approvedCents: decision.networkResponse === '10' ? Math.ceil(cents / 2) : cents,
    memo: fields('memo'),
    avsResponse: screening.avsResponse,
    securityResponse: screening.securityResponse,
  });
}

function moveMoney(state: State, transaction: CardTransaction, now: Moment): void {
  const { type, cents } = transaction;
  if (type === 'Fund') {
    adjustPrefunded(state, { account: 'card', type: 'TRANSACTIONS', cents: -cents }, now);
    book(state, { rail: 'card', day: dayOf(now), kind: 'payout', cents });
    return;
  }
  addToBatch(state, transaction, 'PaymentSettlement');
  addToBatch(state, transaction, 'InterchangeSale');
  if (cardScriptFor(cardOf(state, transaction).maskedNumber).chargesBack) {
    const chargebackOn = addDays(dayOf(now), DAYS_TO_CHARGEBACK);
    state.cardTransactions.update(transaction, { chargebackOn });
  }
}

function named(state: State, fields: Fields): CardTransaction | undefined {
  return findOriginal(state, fields('transactionId').toLowerCase() || fields('uniqueRef'));
}

function commonResponse(state: State, transaction: CardTransaction): Answer {
  const { network } = cardOf(state, transaction);
  return succeed({
    transactionId: transaction.id,
    Network: network,
    ...networkAnswerOf(transaction),
  });
}
