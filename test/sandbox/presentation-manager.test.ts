import { accountNumberFor, outcomes } from '../../src/sandbox/index.ts';
import { openSandbox, placementRow, quoted } from './merchant.ts';

const PLACEMENT = '260105090000_123456_Placement.csv';
const PULL = '260116180000_123456_Pull.pull';
const paying = (serial) => accountNumberFor(outcomes.pm.paidInFull, serial);

let merchant;
let books;
const daily = (day, kind) => merchant.rows('pm', `${day}_123456_${kind}.csv`, true);
const checksOf = (id) =>
  books.charges
    .filter(({ reference }) => reference === id)
    .map(({ date, amount, status }) => `${date} ${amount} ${status}`);

// Paid every other Friday: 16 and 30 January, 13 and 27 February.
beforeAll(async () => {
  merchant = await openSandbox();
  const rows = [
    ...Object.entries(outcomes.pm).map(([id, ending]) =>
      placementRow(id, accountNumberFor(ending, 1)),
    ),
    placementRow('pulled', paying(2)),
    placementRow('portal', paying(3)),
    placementRow('custom', paying(4), { balance: '292.21', paymentAmount: '200' }),
    placementRow('noPayday', paying(5), { balance: '0.10', lastPayDate: '', frequency: '' }),
    placementRow('monthly', paying(6), { lastPayDate: '12/31/2025', frequency: 'MONTHLY' }),
    placementRow('paidInFull', paying(7)),
    placementRow('sameAccount', paying(2)),
    placementRow('otherClient', paying(8), { clientId: '654321' }),
    placementRow('shortAba', paying(9), { routing: '11000015' }),
    placementRow('noMemo', paying(10), { memo2: '' }),
    ['123456', 'cutShort'],
  ];
  await merchant.upload('pm', PLACEMENT, quoted(rows));
  await merchant.control.pullInPortal('portal');
  await merchant.advanceTo('2026-01-16T18:00');
  const pulls = ['pulled', 'pulled', 'notQualified'].map((id) => ['123456', id, 'ops']);
  await merchant.upload('pm', PULL, quoted([...pulls, ['123456', 'custom']]));
  await merchant.advanceTo('2026-03-16T09:00');
  books = await merchant.control.books();
});
afterAll(() => merchant.close());

test('every placed row is answered with its documented code', async () => {
  const results = await merchant.rows('pm', `${PLACEMENT}_ValidationResults.csv`);
  expect(results[0].slice(18)).toEqual([
    '1/2/2026',
    'BIWEEKLY',
    '',
    '',
    '1',
    'Validated - No Errors',
  ]);
  expect(results.filter((row) => row[22] !== '1').map((row) => [row[1], row[22]])).toEqual([
    ['invalid', '34'],
    ['paidInFull', '4'],
    ['sameAccount', '33'],
    ['otherClient', '3'],
    ['shortAba', '8'],
    ['noMemo', '19'],
    ['cutShort', '2'],
  ]);
});

test('an account declined in qualification is listed and never charged', async () => {
  expect(await merchant.rows('pm', `${PLACEMENT}_AccountsNotQualified.csv`, true)).toEqual([
    {
      Placement: '1',
      DatePlaced: expect.stringMatching(/^1\/5\/2026 09:0\d:\d\d AM$/),
      AccountId: 'notQualified',
      Balance: '400.00',
      Reason: 'Declined',
    },
  ]);
  expect(checksOf('notQualified')).toEqual([]);
});

test.each([
  ['paidInFull', 'Collected in Full', '400.00'],
  ['nsfOnceThenPaid', 'Collected in Full', '400.00'],
  ['checkGenerationError', 'Collected in Full', '400.00'],
  ['maxNsf', 'Max NSF', '0.00'],
  ['accountClosed', 'Ineligible Return', '0.00'],
  ['unauthorized', 'Ineligible Return', '0.00'],
  ['stopPayment', 'Ineligible Return', '0.00'],
  ['frozen', 'Ineligible Return', '0.00'],
  ['referToMaker', 'Ineligible Return', '0.00'],
  ['closedAfterOneCheck', 'Ineligible Return', '100.00'],
  ['unknownStop', 'Unknown', '100.00'],
  ['lateReturnMidway', 'Ineligible Return', '0.00'],
  ['lateReturnAfterPaid', 'Collected in Full', '300.00'],
  ['pulled', 'Pulled by Client', '100.00'],
  ['portal', 'Pulled by Client', '0.00'],
])('within 70 days %s stops as "%s" with %s collected', (id, stopReason, collected) => {
  expect(books.placements.find((each) => each.id === id)).toMatchObject({ stopReason, collected });
});

test('a check returned for insufficient funds is presented three times at most', () => {
  expect(checksOf('maxNsf')).toEqual([
    '2026-01-16 100.00 returned',
    '2026-01-22 100.00 returned',
    '2026-01-27 100.00 returned',
  ]);
});

test('checks follow the custom size and the pay cycle, and the last is the remainder', () => {
  expect(checksOf('custom')).toEqual(['2026-01-16 200.00 settled', '2026-01-30 92.21 settled']);
  expect(checksOf('monthly')).toEqual(['2026-02-02 100.00 settled', '2026-03-02 100.00 settled']);
  expect(checksOf('noPayday')).toEqual([
    '2026-01-06 0.03 settled',
    '2026-01-13 0.03 settled',
    '2026-01-20 0.03 settled',
    '2026-01-27 0.01 settled',
  ]);
});

test('Daily Activity marks a check that was sent with 0, and one that was not otherwise', async () => {
  const rows = await daily('20260116', 'DailyActivity');
  const failed = rows.filter((row) => row.ValidationStatus !== '0');
  expect(failed.map((row) => row.ClientTransactionId)).toEqual(['checkGenerationError']);
  expect(rows[0]).toMatchObject({ DatePlaced: '1/16/2026 05:00:00 PM', CheckNumber: '1001' });
});

test('a pull has four possible results, and misses the check already at the bank', async () => {
  const results = await merchant.rows('pm', `${PULL}.result`);
  expect(results.map((row) => row[2])).toEqual([
    'Success',
    'AlreadyVoided',
    'NotFound',
    'Unreadable',
  ]);
  expect(await daily('20260116', 'ActivityStopped')).toMatchObject([
    { AccountId: 'pulled', OutstandingBalance: '400.00' },
  ]);
  expect(await daily('20260122', 'SettlementDetail')).toContainEqual(
    expect.objectContaining({ ClientTransactionId: 'pulled', OutstandingBalance: '300.00' }),
  );
});

test('a late return is reported one day and debited the next, with its fee given back', async () => {
  expect(await daily('20260129', 'LateReturnDetail')).toMatchObject([
    { ClientTransactionId: 'lateReturnMidway', Settled: '100.00', ReturnCode: 'R10' },
  ]);
  expect(await daily('20260130', 'SettlementReconcilliationDetail')).toContainEqual(
    expect.objectContaining({
      OriginalAccountId: 'lateReturnMidway',
      ReturnDate: '1/29/2026 11:00:00 AM',
      CheckAmount: '0',
      LateReturnsValue: '100.00',
      FeesWithheldValue: '-25.00',
      NetSettledValue: '-75.00',
    }),
  );
});

test("each day's deposit is the total of that day's reconciliation file", async () => {
  const cents = (amount) => Number(amount.replace('.', ''));
  expect(books.deposits.length).toBeGreaterThan(8);
  for (const { date, amount } of books.deposits) {
    const rows = await daily(date.replaceAll('-', ''), 'SettlementReconcilliationDetail');
    expect(rows.reduce((sum, row) => sum + cents(row.NetSettledValue), 0)).toBe(cents(amount));
  }
});

test('five files come every day, and on a quiet Sunday they are empty', async () => {
  const listing = await merchant.withSftp('pm', (client) => client.list('outbound'));
  expect(listing).toHaveLength(70 * 5 + 3);
  const sunday = listing.filter(({ name }) => name.startsWith('20260111'));
  expect(sunday.map(({ size }) => size)).toEqual([0, 0, 0, 0, 0]);
});
