import { achClient } from '../../src/gateways/ach-client.ts';
import { RETURNS } from '../../src/gateways/ach/answers.ts';
import { pagedRows } from '../../src/gateways/payliance/queries.ts';
import { DAY, ENTRY } from './examples.ts';
import { collect, scriptedServer } from './scripted-server.ts';

const api = scriptedServer();
const ach = () => achClient(api.settings);

describe('a debit or credit', () => {
  test('keeps every digit of an id past 2^53, in any key case, after a byte order mark', async () => {
    api.answer('\uFEFF{"authorizationID":9007199254740993,"validationcode":1,"Successful":true}');
    const outcome = await ach().debit(ENTRY);
    expect(outcome).toEqual({ outcome: 'accepted', authorizationId: '9007199254740993' });
  });

  test.each([
    ['119', 'Routing not eligible for RTP'],
    ['120', 'Prefunded is required for SEC code'],
    ['124', 'Account closed'],
    ['127', 'Transaction not allowed on account'],
    ['128', 'Deceased customer'],
    ['137', 'Network error, contact support'],
  ])('is declined by code %s', async (validationCode, message) => {
    api.answer({
      AuthorizationId: '0',
      ValidationCode: validationCode,
      successful: false,
      message,
    });
    const outcome = await ach().credit({ ...ENTRY, secCode: 'RTP' });
    expect(outcome).toEqual({ outcome: 'declined', validationCode, message });
  });

  test.each([
    [{ successful: false, ValidationCode: 135 }, 'network-unknown'],
    [{ successful: false, ValidationCode: 130 }, 'duplicate'],
    [{ successful: false, ValidationCode: 4, message: 'Duplicate Transaction ID' }, 'duplicate'],
    [{ successful: false, ValidationCode: 1 }, 'malformed'],
    [{ successful: true, ValidationCode: 8, AuthorizationId: '7' }, 'malformed'],
    [{ successful: true, ValidationCode: 1 }, 'malformed'],
  ])('is unknown after %j', async (answer, reason) => {
    api.answer(answer);
    expect(await ach().credit(ENTRY)).toMatchObject({ outcome: 'unknown', reason });
  });
});

test('a void and a refund name the original, and the refund gets an id of its own', async () => {
  api.answer(
    { successful: true, message: '' },
    { AuthorizationId: '8', successful: true, message: 'Validation Code 1' },
    { AuthorizationId: null, successful: false, message: 'Validation Code 120' },
  );
  const debit = { authorizationId: '7' };
  expect(await ach().void(debit)).toEqual({ outcome: 'accepted' });
  expect(await ach().refund(debit)).toEqual({ outcome: 'accepted', authorizationId: '8' });
  expect(await ach().refund(debit)).toMatchObject({ outcome: 'declined', validationCode: '120' });
  expect(api.requests.slice(0, 2)).toMatchObject([
    { path: '/api/v1/echeck/void', body: { AuthorizationId: '7' } },
    { path: '/api/v1/echeck/refund', body: { AuthorizationId: '7' } },
  ]);
});

describe('retrieve', () => {
  const retrieve = () => ach().retrieve({ uniqueTranId: 'P-1001-1' });
  const stored = {
    AuthorizationId: 7,
    Status: 24,
    ReturnCode: 'R02',
    AccountNumber: '******8901',
    Amount: 292.21,
    LastName: 'Okafor',
    RiskManagementResult: { TypeId: 1, Description: 'Accepted' },
    UniqueTranId: 'P-1001-1',
    ConvenienceFee: null,
  };

  test.each([
    ['flat', stored],
    ['nested', { Transaction: stored }],
  ])('reads a %s answer, and leaves names and numbers behind', async (_, answer) => {
    api.answer({ ...answer, successful: true, message: null });
    expect(await retrieve()).toEqual({
      outcome: 'found',
      authorizationId: '7',
      uniqueTranId: 'P-1001-1',
      status: 'late-returned',
      returnCode: 'R02',
      amount: '292.21',
      riskManagementResult: 'accepted',
    });
  });

  test.each([
    ['Declined', 'declined'],
    [{ Type: 0, Description: 'Declined' }, 'declined'],
    [{ TypeId: 2, Description: 'In review' }, undefined],
    [null, undefined],
  ])('a risk result of %j does not hide the status', async (RiskManagementResult, verdict) => {
    api.answer({ AuthorizationId: '7', Status: 1, RiskManagementResult, successful: true });
    const { status, riskManagementResult } = await retrieve();
    expect([status, riskManagementResult]).toEqual(['invalidated', verdict]);
  });

  test.each([
    [1, 'invalidated'],
    [2, 'pending'],
    [4, 'sent'],
    [8, 'returned'],
    [16, 'settled'],
    [32, 'voided'],
  ])('status %i is %s', async (Status, status) => {
    api.answer({ AuthorizationId: '7', Status, successful: true });
    expect(await retrieve()).toMatchObject({ status });
  });

  test.each([
    { Status: 0, successful: false, message: 'Not found' },
    { Transaction: null, successful: false, message: 'Not found' },
    { Transaction: { Status: 0 }, successful: true, message: '' },
  ])('%j is not found', async (answer) => {
    api.answer(answer);
    expect(await retrieve()).toEqual({ outcome: 'not-found' });
  });

  test.each([
    [{ Status: 0, successful: false, message: 'Database unavailable' }, 'refused'],
    [{ ...stored, Status: 64, successful: true }, 'malformed'],
    [{ ...stored, UniqueTranId: 'P-2002-1', successful: true }, 'malformed'],
  ])('answer %# is no answer about this payment', async (answer, code) => {
    api.answer(answer);
    await expect(retrieve()).rejects.toMatchObject({ code });
  });
});

test('a bank says whether it takes ACH and RTP, and one for checks only takes neither', async () => {
  api.answer(
    { bank: 'CHASE', achEligible: true, rtpEligible: 'true', successful: true },
    { successful: false, message: 'This institution potentially eligible for RCC only.' },
  );
  const ask = () => ach().queryInstitution('021000021');
  expect(await ask()).toEqual({ bank: 'CHASE', achEligible: true, rtpEligible: true });
  expect(await ask()).toEqual({ achEligible: false, rtpEligible: false });
  expect(api.requests[0].body).toEqual({ routing: '021000021' });
});

test('the prefunded balance is read to the cent, beyond what a float holds', async () => {
  api.answer(`{"beginningBalance":90071992547409.93,"currentBalance":"90071992547117.7200",
    "adjustments":[{"type":"TRANSACTIONS","amount":-292.21}],"successful":true}`);
  expect(await ach().queryPrefundedBalance()).toEqual({
    beginningBalance: '90071992547409.93',
    adjustments: [{ type: 'TRANSACTIONS', amount: '-292.21' }],
    currentBalance: '90071992547117.72',
  });
});

describe('queries', () => {
  const row = (changes) => ({
    AuthorizationId: '7',
    DateReturned: '2026-01-20T00:00:00',
    UniqueTranId: 'P-1001-1',
    Name: 'Renée Okafor',
    Amount: 292.21,
    ReturnAmount: 292.21,
    TranStatus: 1,
    ReturnReason: 'R02',
    ...changes,
  });
  const page = (Returns, PageId) => ({ Returns, PageId, successful: true });
  const returns = () => collect(ach().queryReturns(DAY));

  test('paging starts with PAGED and follows each page id until there is none', async () => {
    const notice = row({ TranStatus: '3', ReturnAmount: 0, ReturnReason: 'C01', Addenda: '123' });
    api.answer(page([row()], 'b'), page([row({ TranStatus: 2 })], 'c'), page([notice], ''));
    expect(await returns()).toMatchObject([
      { tranStatus: 'after-settlement', returnAmount: '292.21', returnReason: 'R02' },
      { tranStatus: 'never-paid' },
      { tranStatus: 'change-notice', returnAmount: '0.00', addenda: '123' },
    ]);
    const period = { Start: '01-20-2026 00:00:00', End: '01-20-2026 23:59:59' };
    expect(api.requests.map(({ body }) => body)).toEqual(
      ['PAGED', 'b', 'c'].map((PageId) => ({ ...period, PageId })),
    );
  });

  test('a change code with no amount is a notice of change, whatever its status', async () => {
    api.answer(page([row({ TranStatus: 2, ReturnAmount: 0, ReturnReason: 'C02' })]));
    expect(await returns()).toMatchObject([{ tranStatus: 'change-notice' }]);
  });

  test('paging stops when a page id comes round again', async () => {
    api.answer(page([row()], 'b'), page([row()], 'b'));
    expect(await returns()).toHaveLength(2);
  });

  test('pages without end are an error, not a short list', async () => {
    const endless = async (pageId) => page([], `${pageId}+`);
    const rows = collect(pagedRows(RETURNS, endless, { maxPages: 3 }));
    await expect(rows).rejects.toMatchObject({ code: 'too-many-pages' });
  });

  test.each([
    [{ Returns: null, successful: false, message: 'Invalid PageId' }, 'refused'],
    [{ successful: true }, 'malformed'],
  ])('a second page of %j fails the whole query', async (second, code) => {
    api.answer(page([row()], 'b'), second);
    await expect(returns()).rejects.toMatchObject({ code });
  });

  test('a row that cannot be read is named, not skipped', async () => {
    api.answer(page([row(), row({ ReturnAmount: 292.215 })]));
    await expect(returns()).rejects.toThrow('returns.1.returnAmount is missing or unreadable');
  });

  test.each([
    '2026-01-20',
    '2026-01-20T23:30:00-05:00',
    '01-20-2026 08:00:00',
    '1/20/2026 8:00 AM',
  ])('%s is January 20', async (DateReturned) => {
    api.answer(page([row({ DateReturned })]));
    expect(await returns()).toMatchObject([{ dateReturned: '2026-01-20' }]);
  });

  test('settlements include returned items unless asked otherwise', async () => {
    api.answer({ Settlements: [row({ SettleDate: '2026-01-20T00:00:00' })], successful: true });
    expect(await collect(ach().querySettlements(DAY))).toEqual([
      {
        authorizationId: '7',
        uniqueTranId: 'P-1001-1',
        amount: '292.21',
        settleDate: '2026-01-20',
      },
    ]);
    expect(api.requests[0].body).toMatchObject({ ExcludeReturnedItems: false, PageId: 'PAGED' });
  });
});
