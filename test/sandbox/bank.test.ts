import { accountNumberFor, outcomes } from '../../src/sandbox/index.ts';
import { openSandbox, order, quoted } from './merchant.ts';

const ORIGINATION = '20260105_200000_1.csv';
const JANUARY = { Start: '01-01-2026', End: '01-31-2026 23:59:00' };

function originationRow(id, account, changes = {}) {
  const row = Array.from({ length: 29 }, () => '');
  const { ordinary } = outcomes.routing;
  const columns = { 1: '5', 2: 'SANDBOX', 4: '200000', 5: id, 6: ordinary, 7: account };
  const payment = { 9: '292.21', 10: 'PPD', 11: 'D', 13: 'C', 14: 'TESTER', 15: 'ALMA', 28: 'S' };
  for (const [column, value] of Object.entries({ ...columns, ...payment, ...changes })) {
    row[Number(column) - 1] = value;
  }
  return row;
}

describe('each outcome, sent on Monday 5 January by API and by batch', () => {
  let merchant;
  const batchRows = (name) => merchant.rows('tranfusion', name);

  beforeAll(async () => {
    merchant = await openSandbox();
    const named = Object.entries(outcomes.bank);
    for (const [id, ending] of named) await merchant.ach('debit', order(id, ending));
    const rows = named.map(([id, ending]) =>
      originationRow(`b-${id}`, accountNumberFor(ending, 2)),
    );
    const accented = originationRow('accented', '123456', { 14: 'MUÑOZ' });
    await merchant.upload('tranfusion', ORIGINATION, quoted([...rows, rows[0], accented]));
    await merchant.advanceTo('2026-01-14T09:00');
  });
  afterAll(() => merchant.close());

  test.each([
    ['r01Once', '06', 2, 'R01', 8],
    ['r01Always', '06', 2, 'R01', 8],
    ['r02', '06', 2, 'R02', 8],
    ['r03', '06', 2, 'R03', 8],
    ['r08', '06', 2, 'R08', 8],
    ['r15', '06', 2, 'R15', 8],
    ['r16', '06', 2, 'R16', 8],
    ['unknownCode', '06', 2, 'R97', 8],
    ['listedButUnpaid', '07', 2, 'R02', 8],
    ['r10AfterSettlement', '12', 1, 'R10', 24],
    ['r01AfterSettlement', '12', 1, 'R01', 24],
    ['noticeOfChange', '06', 3, 'C01', 16],
  ])('%s comes back on January %s with status %i and %s', async (id, day, status, code, final) => {
    const period = { Start: `01-${day}-2026`, End: `01-${day}-2026 23:59:00`, PageId: 'PAGED' };
    const { Returns } = await merchant.ach('queryreturns', period);
    expect(Returns.find((row) => row.UniqueTranId === id)).toMatchObject({
      TranStatus: status,
      ReturnReason: code,
      ReturnAmount: status === 3 ? 0 : 292.21,
    });
    expect(await merchant.ach('retrieve', { UniqueTranId: id })).toMatchObject({ Status: final });

    const file = await batchRows(`2601${day}110000_200000_Return.csv`);
    expect(file.find((row) => row[2] === `b-${id}`).slice(10, 12)).toEqual([String(status), code]);
  });

  test('an item returned unpaid is listed as settled unless returned items are excluded', async () => {
    const listed = async (ExcludeReturnedItems) => {
      const answer = await merchant.ach('querysettlements', { ...JANUARY, ExcludeReturnedItems });
      return answer.Settlements.map((row) => row.UniqueTranId);
    };
    expect(await listed(false)).toEqual(expect.arrayContaining(['settles', 'listedButUnpaid']));
    expect(await listed(true)).not.toContain('listedButUnpaid');
    expect(await listed(true)).not.toContain('r10AfterSettlement');

    const settled = await batchRows('260107180000_200000_Settle.csv');
    expect(settled[0]).toEqual(
      '6,01/07/2026,b-settles,011000015,550000029200,,ALMA,TESTER,292.21'.split(','),
    );
    expect(settled.map((row) => row[2])).toContain('b-listedButUnpaid');
  });

  test('a validated item can still be declined by risk management', async () => {
    const request = { UniqueTranId: 'riskDecline', IncludeRiskManagementResults: true };
    expect(await merchant.ach('retrieve', request)).toMatchObject({
      Status: 1,
      RiskManagementResult: { TypeId: 0, Description: 'Declined' },
    });
    const reviewed = await batchRows('20260105_200000_RiskManagement.csv');
    expect(reviewed.filter((row) => row[8] !== 'Accepted').map((row) => row[2])).toEqual([
      'b-riskDecline',
    ]);
  });

  test('a batch refuses a bad account, a repeated id and text that is not ASCII', async () => {
    const refused = (await batchRows(`${ORIGINATION}_Result.csv`)).filter((row) => row[7] !== '1');
    expect(refused.map((row) => row[2])).toEqual(['b-invalid', 'b-settles', 'accented']);
    const [, summary] = await batchRows(`${ORIGINATION}_Summary.csv`);
    expect(summary).toEqual(['18', '5259.78', '3', '876.63', '21', '6136.41']);
  });

  test('a credit goes by ACH or RTP, never as a check', async () => {
    const address = { City: 'Towson', State: 'MD', Zip: '21204' };
    const check = { ...order('check', outcomes.bank.settles), ...address, SecCode: 'IC2' };
    expect(await merchant.ach('credit', { ...check, FirstName: 'ALMA' })).toMatchObject({
      successful: false,
      message: 'Missing or invalid SecCode',
    });
  });

  test('a Return file comes on a quiet banking day, but not at the weekend', async () => {
    expect(await batchRows('260109110000_200000_Return.csv')).toEqual([]);
    await expect(batchRows('260110110000_200000_Return.csv')).rejects.toThrow('There is no file');
  });

  test('eight items are deposited, and the two late returns debited the day after', async () => {
    const { deposits, rails } = await merchant.control.books();
    expect(deposits.filter(({ rail }) => rail === 'ach')).toEqual([
      { rail: 'ach', date: '2026-01-07', amount: '2337.68' },
      { rail: 'ach', date: '2026-01-13', amount: '-584.42' },
    ]);
    expect(rails.tranfusion).toEqual(rails.ach);
  });

  test('results come a page at a time, and are cut silently without PAGED', async () => {
    await merchant.control.configure({ pageSize: 10 });
    const first = await merchant.ach('queryreturns', { ...JANUARY, PageId: 'PAGED' });
    const last = await merchant.ach('queryreturns', { ...JANUARY, PageId: first.PageId });
    expect([first.Returns.length, last.Returns.length, last.PageId]).toEqual([10, 3, null]);
    expect(await merchant.ach('queryreturns', JANUARY)).toMatchObject({ PageId: null });
  });
});

describe('the ACH+RCC API', () => {
  let merchant;
  const statusOf = async (UniqueTranId) =>
    (await merchant.ach('retrieve', { UniqueTranId })).Status;

  beforeEach(async () => {
    merchant = await openSandbox();
  });
  afterEach(() => merchant.close());

  test.each([
    ['WebType', { SecCode: 'WEB' }],
    ['City', { SecCode: 'IC2' }],
    ['CheckNumber', { SecCode: 'RCK' }],
    ['AccountType', { AccountType: 'Personal Savings' }],
    ['CheckAmount', { CheckAmount: 292.20999999999 }],
    ['FutureDate', { FutureDate: '2026-02-05' }],
    ['SecCode', { SecCode: 'RTP' }],
  ])('refuses a debit for its %s, with HTTP 200', async (field, changes) => {
    const body = order('bad', outcomes.bank.settles, changes);
    const response = await merchant.post('echeck/debit', merchant.sandbox.credentials.achKey, body);
    expect(response.status).toBe(200);
    expect(await response.json()).toMatchObject({ message: `Missing or invalid ${field}` });
    expect(await statusOf('bad')).toBe(1);
  });

  test('each API takes only its own key', async () => {
    const { cardKey } = merchant.sandbox.credentials;
    expect((await merchant.post('echeck/retrieve', cardKey, {})).status).toBe(401);
    expect((await fetch(`${merchant.sandbox.url}/control/books`)).status).toBe(401);
  });

  test('a debit can be voided until the cutoff, and refunded only after it', async () => {
    const early = await merchant.ach('debit', order('early', outcomes.bank.settles));
    const late = await merchant.ach('debit', order('late', outcomes.bank.settles));
    expect(await merchant.ach('refund', late)).toMatchObject({ successful: false });
    expect(await merchant.ach('void', early)).toMatchObject({ successful: true });
    await merchant.advanceTo('2026-01-05T17:00');
    expect(await merchant.ach('void', late)).toMatchObject({ successful: false });
    expect(await merchant.ach('refund', late)).toMatchObject({ message: 'Validation Code 1' });
    expect([await statusOf('early'), await statusOf('late'), await statusOf('?')]).toEqual([
      32, 4, 0,
    ]);

    await merchant.advanceTo('2026-01-09T09:00');
    const { total } = await merchant.control.books();
    expect(total).toMatchObject({ gross: '292.21', refunds: '292.21', net: '0.00' });
  });

  test('a repeated reference is refused, or charged again when the sandbox is told to', async () => {
    const debit = () => merchant.ach('debit', order('twice', outcomes.bank.settles));
    await debit();
    expect(await debit()).toMatchObject({ successful: false });
    expect(await merchant.control.books()).toMatchObject({ doubleCharges: 0 });
    await merchant.control.configure({ rejectDuplicateReferences: false });
    expect(await debit()).toMatchObject({ successful: true });
    expect(await merchant.control.books()).toMatchObject({ doubleCharges: 1 });
  });

  test('R01 strikes one account once and another always; a prenote finds only dead ones', async () => {
    const { r01Once, r01Always, r02 } = outcomes.bank;
    const prenote = { CheckAmount: 0 };
    const orders = [
      order('prenote', r01Once, prenote),
      order('deadPrenote', r02, prenote),
      ...['once1', 'once2'].map((id) => order(id, r01Once)),
      ...['always1', 'always2'].map((id) => order(id, r01Always)),
    ];
    for (const each of orders) await merchant.ach('debit', each);
    await merchant.advanceTo('2026-01-08T09:00');
    const statuses = await Promise.all(orders.map((each) => statusOf(each.UniqueTranId)));
    expect(statuses).toEqual([16, 8, 8, 16, 8, 8]);
  });

  test('a same-day debit settles today, and a future one is held', async () => {
    await merchant.ach('debit', order('today', outcomes.bank.settles, { IsSameDay: true }));
    await merchant.ach(
      'debit',
      order('later', outcomes.bank.settles, { FutureDate: '01-15-2026' }),
    );
    await merchant.advanceTo('2026-01-05T18:00');
    expect([await statusOf('today'), await statusOf('later')]).toEqual([16, 2]);
  });

  test.each([
    ['100000000', '1', 16],
    ['111111115', '124', 1],
    ['111111121', '128', 1],
    [outcomes.bank.rtpIneligible, '119', 1],
    [outcomes.bank.rtpUnknown, '135', 16],
    [outcomes.bank.rtpUnknownThenFailed, '135', 1],
  ])(
    'RTP to account %s answers %s, and is in status %i next day',
    async (account, code, status) => {
      const credit = order('rtp', '', { SecCode: 'RTP', AccountNumber: account });
      expect(await merchant.ach('credit', credit)).toMatchObject({ ValidationCode: code });
      await merchant.advanceTo('2026-01-06T06:00');
      expect(await statusOf('rtp')).toBe(status);
    },
  );

  test.each([
    ['ordinary', true, true],
    ['rtpIneligible', true, false],
    ['rccOnly', false, false],
  ])('the %s bank takes ACH: %s, RTP: %s', async (bank, achEligible, rtpEligible) => {
    const answer = await merchant.ach('queryinstitution', { routing: outcomes.routing[bank] });
    expect(answer).toMatchObject({ achEligible, rtpEligible });
  });

  test('credits draw on the prefunded balance and cannot overdraw it', async () => {
    await merchant.control.configure({ achPrefundedBalance: '300.00' });
    await merchant.advanceTo('2026-01-06T09:00');
    await merchant.ach('credit', order('first', outcomes.bank.settles));
    const second = await merchant.ach('credit', order('second', outcomes.bank.settles));
    expect(second).toMatchObject({ ValidationCode: '120', successful: false });
    expect(await merchant.ach('queryprefundedbalance')).toMatchObject({
      beginningBalance: 300,
      adjustments: [{ type: 'TRANSACTIONS', amount: -292.21 }],
      currentBalance: 7.79,
    });
  });
});
