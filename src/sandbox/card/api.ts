import type { Moment } from '../calendar.ts';
import { refuse, succeed, type Operation } from '../http/operation.ts';
import { queryPrefundedBalance } from '../prefunding.ts';
import { complaintAbout, fromDetails, fromToken, VERIFY_FIELDS, type CardSource } from './cards.ts';
import { isBlocked, isExpired, screen, TEST_DELAY_MS } from './issuer.ts';
import { pay, retrieve, reverse } from './payments.ts';
import { queryChargebacks, querySettlements, queryTransactions } from './queries.ts';
import type { Card } from './records.ts';

const TEST_ZIPS = { delayed: '99993', timedOut: '99994' };

const fromDetailsWithZip: CardSource = (state, fields) =>
  fields('zipCode') ? fromDetails(state, fields) : 'Missing or invalid zipCode.';

/** The Card API, under `/api/v1/card`. */
export const CARD_OPERATIONS: Record<string, Operation> = {
  tokenize: (state, fields) => {
    const card = fromDetails(state, fields);
    return typeof card === 'string' ? refuse(card) : succeed({ cardId: card.id });
  },
  sale: pay('Payment', fromDetails),
  tokenizedsale: pay('Payment', fromToken),
  fund: pay('Fund', fromDetails),
  tokenizedfund: pay('Fund', fromToken),
  verify: verify(fromDetailsWithZip),
  tokenizedverify: verify(fromToken),
  void: reverse('Void'),
  refund: reverse('Refund'),
  retrieve,
  querytransactions: queryTransactions,
  querysettlements: querySettlements,
  querychargebacks: queryChargebacks,
  queryprefundedbalance: queryPrefundedBalance('card'),
};

function verify(source: CardSource): Operation {
  return (state, fields, now) => {
    const card = complaintAbout(fields, VERIFY_FIELDS) ?? source(state, fields);
    if (typeof card === 'string') return refuse(card);
    return succeed({
      network: card.network,
      ...zeroDollarAuthorization(card, fields('securityCode'), now),
      issuer: 'SANDBOX BANK',
      verifyType: card.type,
      verifyFund: card.fund,
      verifySale: card.sale,
      category: 'CLASSIC',
      country: 'US',
      blocked: isBlocked(state, card) ? 'prior cat-1 decline' : '',
      delayMs: card.zipCode === TEST_ZIPS.delayed ? TEST_DELAY_MS : undefined,
    });
  };
}

function zeroDollarAuthorization(card: Card, securityCode: string, now: Moment) {
  if (card.zipCode === TEST_ZIPS.timedOut) {
    return {
      networkResponse: 'UNKNOWN',
      transactionStatus: 'UNKNOWN',
      approvalCode: '',
      avsResponse: 'UNKNOWN',
      securityResponse: 'UNKNOWN',
    };
  }
  const { passes, ...responses } = screen(card, securityCode);
  const declineCode = isExpired(card, now) ? '54' : passes ? undefined : '05';
  return {
    networkResponse: declineCode ?? '85',
    transactionStatus: declineCode ? 'DECLINE' : 'NOT DECLINED',
    approvalCode: declineCode ? '' : '000000',
    ...responses,
  };
}
