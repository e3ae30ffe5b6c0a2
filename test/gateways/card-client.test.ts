import { cardClient } from '../../src/gateways/card-client.ts';
import { CARD, CARD_ID, DAY, SALE, TRANSACTION_ID } from './examples.ts';
import { collect, scriptedServer } from './scripted-server.ts';

const api = scriptedServer();
const cards = () => cardClient(api.settings);

const answered = (transactionStatus, networkResponse, more) => ({
  transactionId: TRANSACTION_ID,
  Network: 'Visa',
  networkResponse,
  transactionStatus,
  successful: true,
  message: '',
  ...more,
});

const PLAIN_SALE = { ...CARD, uniqueRef: 'P-1001-1', amount: '292.21', securityCode: '012' };

describe('requests', () => {
  test.each([
    ['sale', PLAIN_SALE],
    ['fund', PLAIN_SALE],
    ['tokenizedSale', SALE],
    ['tokenizedFund', SALE],
    ['void', { transactionId: TRANSACTION_ID }],
    ['refund', { uniqueRef: 'P-1001-1' }],
    ['refund', { uniqueRef: 'P-1001-1', amount: '292.21' }],
    ['retrieve', { uniqueRef: 'P-1001-1' }],
    ['tokenize', { ...CARD, cardNumber: '9301210999999996' }],
    ['verify', { ...CARD, securityCode: '012' }],
    ['tokenizedVerify', { cardId: CARD_ID, securityCode: '012' }],
  ])('%s sends what it was given to its own path', async (operation, request) => {
    api.answer(answered('COMPLETED', '00', { cardId: CARD_ID }));
    await cards()[operation](request);
    expect(api.requests[0].path).toBe(`/api/v1/card/${operation.toLowerCase()}`);
    expect(api.requests[0].body).toEqual({ ...request, amount: request.amount && 292.21 });
  });

  test('an amount goes on the wire digit for digit', async () => {
    await cards().tokenizedSale({ ...SALE, amount: '100.10' });
    expect(api.requests[0].raw).toContain('"amount":100.10');
  });

  test.each([
    ['sale', { ...PLAIN_SALE, uniqueRef: 'x'.repeat(21) }, 'uniqueRef'],
    ['sale', { ...PLAIN_SALE, cardNumber: '400005665566' }, 'cardNumber'],
    ['sale', { ...PLAIN_SALE, expirationDate: '1330' }, 'expirationDate'],
    ['sale', { ...PLAIN_SALE, securityCode: '12' }, 'securityCode'],
    ['fund', { ...PLAIN_SALE, firstName: ' ' }, 'firstName'],
    ['tokenizedSale', { ...SALE, amount: '0.00' }, 'amount'],
    ['tokenizedSale', { ...SALE, cardId: CARD.cardNumber }, 'cardId'],
    ['void', {}, 'uniqueRef'],
    ['refund', { amount: '1.00' }, 'uniqueRef'],
    ['refund', { uniqueRef: 'P-1001-1', amount: '0.00' }, 'amount'],
  ])('%s %# is not sent', async (operation, request, field) => {
    const outcome = await cards()[operation](request);
    expect(outcome).toMatchObject({ outcome: 'not-sent', reason: 'invalid-request', field });
    expect(outcome.message).not.toContain('400005');
    expect(api.requests).toEqual([]);
  });

  test('verifying a card needs its ZIP code', async () => {
    const verifying = cards().verify({ ...CARD, zipCode: '' });
    await expect(verifying).rejects.toMatchObject({ code: 'invalid-request', field: 'zipCode' });
  });
});

describe('a sale', () => {
  test.each([
    ['COMPLETED', '00', 'accepted', 'approved'],
    ['COMPLETED', 'R3', 'accepted', 'approved'],
    ['UNKNOWN-COMPLETE', '000', 'accepted', 'approved'],
    ['ERROR', 'ZZ', 'declined', 'declined'],
    ['FAILED', '', 'declined', 'declined'],
    ['UNKNOWN-ERROR', '51', 'declined', 'declined'],
    ['UNKNOWN-FAILED', null, 'declined', 'declined'],
    ['UNKNOWN', '', 'unknown', 'unknown'],
    ['PENDING', '00', 'unknown', 'unknown'],
    [null, '00', 'unknown', 'unknown'],
    ['COMPLETED', '10', 'unknown', 'partly-approved'],
    ['COMPLETED', '002', 'unknown', 'partly-approved'],
  ])('answered %s with code %s is %s, and retrieved as %s', async (said, code, outcome, status) => {
    api.answer(answered(said, code), answered(said, code));
    expect(await cards().tokenizedSale(SALE)).toMatchObject({ outcome });
    expect(await cards().retrieve(SALE)).toMatchObject({ outcome: 'found', status });
  });

  test.each([
    [{ successful: false, message: 'Duplicate uniqueRef' }, 'duplicate'],
    [{ successful: false, message: 'The request timed out' }, 'server-error'],
    [answered('UNKNOWN', '', { successful: false }), 'network-unknown'],
    [answered('FAILED', '', { transactionId: null }), 'network-unknown'],
    [answered('COMPLETED', '00', { successful: false }), 'malformed'],
  ])('is unknown after answer %#', async (answer, reason) => {
    api.answer(answer);
    expect(await cards().tokenizedSale(SALE)).toMatchObject({ outcome: 'unknown', reason });
  });

  test('keeps the leading zero of a decline code sent as a number', async () => {
    api.answer(answered('ERROR', 5));
    expect(await cards().tokenizedSale(SALE)).toMatchObject({ networkResponse: '05' });
  });

  test("is not declined by a failed lookup's own ERROR", async () => {
    api.answer({ successful: false, transactionStatus: 'ERROR', message: 'Service unavailable' });
    await expect(cards().retrieve(SALE)).rejects.toMatchObject({ code: 'refused' });
  });
});

test('of the two codes that answer a reversal, the last decides', async () => {
  api.answer(answered('COMPLETED', 'ZZ,00'));
  expect(await cards().void(SALE)).toMatchObject({ outcome: 'accepted', networkResponse: '00' });
});

test('a card is exchanged for a token, or refused without being quoted', async () => {
  api.answer(
    { CardId: CARD_ID, successful: true },
    { successful: false, message: `Invalid card number ${CARD.cardNumber}` },
  );
  expect(await cards().tokenize(CARD)).toEqual({ outcome: 'tokenized', cardId: CARD_ID });
  expect(await cards().tokenize(CARD)).toEqual({
    outcome: 'refused',
    message: 'Invalid card number *',
  });
});

test.each([
  [{}, 'verified', true, true],
  [{ verifyType: 'PrePaid', verifyFund: 'Not Enabled' }, 'verified', true, false],
  [{ verifySale: 'Not Enabled' }, 'verified', false, true],
  [{ verifyType: 'Credit' }, 'verified', false, false],
  [{ verifyType: null }, 'verified', false, false],
  [{ blocked: 'prior cat-1 decline' }, 'verified', false, false],
  [{ transactionStatus: 'DECLINE', networkResponse: '05' }, 'declined', false, false],
  [{ transactionStatus: 'UNKNOWN', networkResponse: 'UNKNOWN' }, 'unknown', false, false],
])('a card with %j is %s; sale %s, fund %s', async (changes, outcome, canSale, canFund) => {
  const debit = { verifyType: 'Debit', verifySale: 'Enabled', verifyFund: 'Next Business Day' };
  api.answer(answered('NOT DECLINED', '85', { ...debit, blocked: '', ...changes }));
  const verification = await cards().tokenizedVerify({ cardId: CARD_ID });
  expect(verification).toMatchObject({ outcome, canSale, canFund });
});

describe('queries', () => {
  const sale = { uniqueRef: 'P-1001-1', transactionId: TRANSACTION_ID };
  const row = { ...sale, cardNumber: '400005***5556', firstName: 'Renée', lastName: 'Okafor' };

  test('transactions start with no page id, and reach the end of the day', async () => {
    const refund = {
      ...row,
      transactionDate: '2026-01-20T23:59:30',
      transactionAmount: 92.2,
      transactionType: 'Refund',
      transactionStatus: 'COMPLETED',
    };
    api.answer(
      { Transactions: [refund], pageId: 'b', successful: true },
      { Transactions: [], pageId: null, successful: true },
    );
    expect(await collect(cards().queryTransactions(DAY))).toEqual([
      {
        ...sale,
        transactionDate: '2026-01-20',
        transactionAmount: '92.20',
        transactionType: 'refund',
        transactionStatus: 'COMPLETED',
        status: 'approved',
      },
    ]);
    const period = { startDate: '01-20-2026 00:00', endDate: '01-21-2026 00:00' };
    expect(api.requests.map(({ body }) => body)).toEqual([period, { ...period, pageId: 'b' }]);
  });

  test("a day's interchange fee is read though it names no transaction", async () => {
    const fee = {
      settlementId: 'batch',
      settlementActivity: 'InterchangeSale',
      settlementDate: '2026-01-20',
    };
    const Settlements = [{ ...fee, settlementAmount: 0.3, settlementType: 'Debit' }];
    api.answer({ Settlements, successful: true });
    expect(await collect(cards().querySettlements(DAY))).toEqual([
      { ...fee, settlementAmount: '0.30', settlementType: 'debit' },
    ]);
    expect(api.requests[0]).toMatchObject({
      path: '/api/v1/card/querysettlements',
      body: { endDate: '01-20-2026 23:59' },
    });
  });

  test('a chargeback keeps its sign and both of its ids', async () => {
    const dispute = {
      chargebackId: 'row',
      exceptionId: '42',
      exceptionType: '2nd Chargeback',
      exceptionDate: '2026-01-20',
    };
    const Chargebacks = [{ ...row, ...dispute, exceptionAmount: -292.21 }];
    api.answer({ Chargebacks, successful: true });
    expect(await collect(cards().queryChargebacks(DAY))).toEqual([
      { ...sale, ...dispute, exceptionAmount: '-292.21' },
    ]);
  });

  test('a period that runs backwards is refused, not answered with nothing', async () => {
    const rows = collect(cards().queryChargebacks({ from: '2026-01-21', to: '2026-01-20' }));
    await expect(rows).rejects.toMatchObject({ code: 'invalid-request', field: 'to' });
  });

  test('a prefunded account with no activity has no adjustments', async () => {
    api.answer({ beginningBalance: 500, adjustments: null, currentBalance: 500, successful: true });
    expect(await cards().queryPrefundedBalance()).toEqual({
      beginningBalance: '500.00',
      adjustments: [],
      currentBalance: '500.00',
    });
  });
});
