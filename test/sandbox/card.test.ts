import { cardNumberFor, outcomes } from '../../src/sandbox/index.ts';
import { openSandbox } from './merchant.ts';

const JANUARY = { startDate: '01-01-2026', endDate: '02-01-2026' };
const holder = { expirationDate: '1230', firstName: 'ALMA', lastName: 'TESTER', zipCode: '21201' };
const { approved } = outcomes.card;

let merchant;
const sale = (uniqueRef, cardNumber, amount = 100) =>
  merchant.card('sale', { ...holder, uniqueRef, cardNumber, amount });
const statusOf = async (uniqueRef) =>
  (await merchant.card('retrieve', { uniqueRef })).transactionStatus;
const settlements = async () =>
  (await merchant.card('querySettlements', JANUARY)).Settlements.map(
    (row) => `${row.settlementActivity} ${row.settlementType} ${row.settlementAmount}`,
  );

beforeEach(async () => {
  merchant = await openSandbox();
});
afterEach(() => merchant.close());

test('a tokenized sale settles in the evening batch, less interchange', async () => {
  const { cardId } = await merchant.card('tokenize', { ...holder, cardNumber: '4000056655665556' });
  expect(await merchant.card('tokenizedverify', { cardId })).toMatchObject({ verifyType: 'Debit' });
  const answer = await merchant.card('tokenizedsale', { cardId, uniqueRef: 'a', amount: 292.21 });
  expect(answer).toMatchObject({ Network: 'Visa', networkResponse: '00', successful: true });
  expect(await settlements()).toEqual([]);

  await merchant.advanceTo('2026-01-05T23:00');
  expect(await settlements()).toEqual([
    'PaymentSettlement Credit 292.21',
    'InterchangeSale Debit 0.25',
  ]);
  expect((await merchant.card('querytransactions', JANUARY)).Transactions).toMatchObject([
    { cardNumber: '400005***5556', transactionType: 'Payment', transactionStatus: 'COMPLETED' },
  ]);
  const { deposits } = await merchant.control.books();
  expect(deposits).toEqual([{ rail: 'card', date: '2026-01-05', amount: '291.96' }]);
});

test("the spec's AVS cases give the spec's answers", async () => {
  const cases = [
    [{ address1: '1 Main St' }, 'NOT DECLINED 85 Y '],
    [{}, 'NOT DECLINED 85 Z '],
    [{ securityCode: '123' }, 'NOT DECLINED 85 Z M'],
    [{ securityCode: '999' }, 'DECLINE 05 Z N'],
    [{ zipCode: '99990' }, 'DECLINE 05 U '],
    [{ zipCode: '99991' }, 'DECLINE 05 R '],
    [{ zipCode: '99991', securityCode: '123' }, 'DECLINE 05 R '],
    [{ zipCode: '99992', address1: '1 Main St' }, 'DECLINE 05 A '],
    [{ zipCode: '99992', address1: '999 Bad' }, 'DECLINE 05 N '],
    [{ zipCode: '99994' }, 'UNKNOWN UNKNOWN UNKNOWN UNKNOWN'],
  ];
  for (const [changes, expected] of cases) {
    const answer = await merchant.card('verify', { ...holder, cardNumber: approved, ...changes });
    const { transactionStatus, networkResponse, avsResponse, securityResponse } = answer;
    expect([transactionStatus, networkResponse, avsResponse, securityResponse].join(' ')).toBe(
      expected,
    );
  }
});

test("the spec's Amex card is a credit card though it fails Luhn; a mistyped one is refused", async () => {
  const verify = (cardNumber) => merchant.card('verify', { ...holder, cardNumber });
  expect(await verify('9301210999999996')).toMatchObject({ network: 'Amex', verifyType: 'Credit' });
  expect(await verify('4000056655665557')).toMatchObject({ successful: false });
  expect(await sale('a', '2223003122003222')).toMatchObject({ successful: false });
});

test('a decline is a successful request, and only category 1 blocks the card', async () => {
  const codes = [];
  for (const category of [1, 2, 3, 4]) {
    const card = outcomes.card[`declineCategory${category}`];
    const first = await sale(`first${category}`, card);
    expect(first).toMatchObject({ successful: true, transactionStatus: 'ERROR' });
    expect(await sale(`again${category}`, card)).toMatchObject({ successful: category !== 1 });
    codes.push(first.networkResponse);
  }
  expect(codes).toEqual(['46', '51', '54', '05']);
  const sibling = cardNumberFor(outcomes.card.declineCategory1, 7);
  expect(await sale('sibling', sibling)).toMatchObject({ networkResponse: '46' });
});

test('an UNKNOWN sale gets its answer next morning, and only a completed one is paid', async () => {
  await sale('completes', outcomes.card.unknownThenCompleted);
  await sale('fails', outcomes.card.unknownThenFailed);
  await sale('0.02', approved, 0.02);
  await sale('0.04', approved, 0.04);
  const statuses = () => Promise.all(['completes', 'fails', '0.02', '0.04'].map(statusOf));
  await merchant.advanceTo('2026-01-06T05:00');
  expect(await statuses()).toEqual(['UNKNOWN', 'UNKNOWN', 'UNKNOWN', 'UNKNOWN']);
  await merchant.advanceTo('2026-01-07T00:00');
  expect(await statuses()).toEqual(['UNKNOWN-COMPLETE', 'UNKNOWN-FAILED', 'UNKNOWN', 'COMPLETED']);
  expect(await settlements()).toContain('SaleToApproved Credit 100');
  expect((await merchant.control.books()).total.gross).toBe('100.04');
});

test('one cent is an error, in the words of each network', async () => {
  expect(await sale('visa', approved, 0.01)).toMatchObject({ networkResponse: 'ZZ' });
  expect(await sale('accel', '9080111999999997', 0.01)).toMatchObject({ networkResponse: '999' });
});

test('a partial approval settles half', async () => {
  expect(await sale('a', outcomes.card.partialApproval)).toMatchObject({ networkResponse: '10' });
  await merchant.advanceTo('2026-01-06T00:00');
  expect(await settlements()).toContain('PaymentSettlement Credit 50');
});

test('a sale is voided before its batch, or refunded after it up to its amount', async () => {
  const call = async (name, request) => (await merchant.card(name, request)).networkResponse;
  await sale('voided', approved);
  await sale('refunded', approved);
  await sale('cutoff', approved, 0.08);
  expect(await call('refund', { uniqueRef: 'refunded' })).toBeUndefined();
  expect(await call('void', { uniqueRef: 'voided' })).toBe('00');
  expect(await call('void', { uniqueRef: 'voided' })).toBeUndefined();
  expect(await call('void', { uniqueRef: 'cutoff' })).toBe('21,00');

  await merchant.advanceTo('2026-01-06T09:00');
  expect(await call('void', { uniqueRef: 'refunded' })).toBeUndefined();
  expect(await call('refund', { uniqueRef: 'refunded', amount: 60 })).toBe('00');
  expect(await call('refund', { uniqueRef: 'refunded', amount: 40.01 })).toBeUndefined();
  await merchant.advanceTo('2026-01-07T00:00');
  expect((await merchant.control.books()).total).toMatchObject({
    gross: '100.08',
    refunds: '60.08',
  });
});

test('a chargeback shows in both queries and is taken once', async () => {
  await sale('a', outcomes.card.chargeback);
  await merchant.advanceTo('2026-01-13T00:00');
  expect((await merchant.card('querychargebacks', JANUARY)).Chargebacks).toMatchObject([
    { uniqueRef: 'a', exceptionType: 'Chargeback', exceptionAmount: -100 },
  ]);
  expect(await settlements()).toContain('Chargeback Debit 100');
  const { total, charges } = await merchant.control.books();
  expect([total.collected, charges[0].status]).toEqual(['0.00', 'chargedBack']);
});

test('a dispute keeps its exception id, and each step moves money as the spec says', async () => {
  const steps = {
    Chargeback: -100,
    'Documentation Received': 0,
    Representment: 100,
    '2nd Chargeback': -100,
    'Representment - Other': 100,
    'Chargeback - Other': -100,
    'Chargeback Reversal': 100,
    'Chargeback Reversal - Other': 100,
  };
  await sale('a', approved);
  for (const type of Object.keys(steps)) await merchant.control.raiseCardException('a', type);
  const { Chargebacks } = await merchant.card('querychargebacks', JANUARY);
  expect(Chargebacks.map((row) => row.exceptionAmount)).toEqual(Object.values(steps));
  expect(new Set(Chargebacks.map((row) => row.exceptionId)).size).toBe(1);
  expect(new Set(Chargebacks.map((row) => row.chargebackId)).size).toBe(8);
});

test('a sale corrected to unapproved is taken back in the batch', async () => {
  const { transactionId } = await sale('a', approved);
  await merchant.control.raiseCardActivity(transactionId, 'SaleToUnapproved');
  await merchant.advanceTo('2026-01-06T00:00');
  expect(await statusOf('a')).toBe('ERROR');
  expect((await merchant.control.books()).total).toMatchObject({ collected: '0.00', net: '-0.25' });
});

test('funding a card draws on the prefunded balance', async () => {
  await merchant.control.configure({ cardPrefundedBalance: '150.00' });
  const { cardId } = await merchant.card('tokenize', { ...holder, cardNumber: approved });
  const plain = { ...holder, cardNumber: approved, uniqueRef: 'a', amount: 100 };
  expect(await merchant.card('fund', plain)).toMatchObject({ transactionStatus: 'COMPLETED' });
  const tokenized = { cardId, uniqueRef: 'b', amount: 100 };
  expect(await merchant.card('tokenizedfund', tokenized)).toMatchObject({ successful: false });
  expect(await merchant.card('queryprefundedbalance')).toMatchObject({ currentBalance: 50 });
});

test('queries give 20 rows a page, starting without a page id', async () => {
  for (let serial = 0; serial < 21; serial += 1) await sale(`s${serial}`, approved);
  const first = await merchant.card('querytransactions', JANUARY);
  const last = await merchant.card('querytransactions', { ...JANUARY, pageId: first.pageId });
  expect(first.Transactions).toHaveLength(20);
  expect(last).toMatchObject({ Transactions: [{ uniqueRef: 's20' }], pageId: null });
});
