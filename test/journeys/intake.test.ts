import { request } from 'node:http';
import { Readable } from 'node:stream';
import ExcelJS from 'exceljs';
import { outcomes } from '../../src/sandbox/index.ts';
import { referralLine } from '../support/rpcs.ts';
import { startTestStack } from '../support/stack.ts';

let stack;
beforeAll(async () => (stack = await startTestStack()));
afterAll(() => stack?.stop());

const LINES = [
  referralLine({ debtorNumber: '0000101', name: "O'BRIEN, SEAN", principal: '292.21' }),
  referralLine({ debtorNumber: '0000102', principal: '12X.00' }),
  referralLine({ debtorNumber: '0000103', name: 'MUÑOZ, ANA', interest: '10.50', state: '' }),
];
const find = async (query) => (await stack.get(`/v1/debts?${query}`)).items;
const numbersOf = async (query) => (await find(query)).map(({ debtorNumber }) => debtorNumber);

async function reportToCcu(part) {
  const name = (await stack.control.listFiles('ccu/reports')).find((each) => each.includes(part));
  return stack.control.readFile('ccu/reports', name);
}

test("a referral in CCU's folder becomes debts, and CCU gets both answers", async () => {
  await stack.control.putFile('ccu/referrals', 'JAN.TXT', LINES.join(''));
  await stack.post('/v1/collections');
  await stack.settle();

  const [file] = (await stack.get('/v1/files?kind=referral')).items;
  expect(file).toMatchObject({ status: 'posted', accepted: 2, rejected: 1, throughLine: 3 });
  expect(await stack.control.listFiles('ccu/referrals')).toEqual([]);
  expect(String(await stack.get(`/v1/files/${file.id}/content`))).toBe(LINES.join(''));
  expect((await stack.get(`/v1/files/${file.id}/rejections`)).items).toMatchObject([
    { line: 2, field: 'Principal balance' },
  ]);
  expect(
    String(await reportToCcu('Acknowledgement'))
      .trim()
      .split('\r\n')
      .slice(1),
  ).toEqual([
    expect.stringMatching(/^"?1"?,"?0000101"?,"?0000000042"?,"?D00000001"?,"?292\.21"?,"?Accepted/),
    expect.stringMatching(/^"?3"?,"?0000103"?,"?0000000042"?,"?D00000002"?,"?410\.50"?,"?Accepted/),
  ]);
  expect(String(await reportToCcu('Rejections'))).toMatch(/0000102"?,"?Principal balance/);
});

test('each debt has a running workflow whose id staff can guess', async () => {
  const described = await stack.office.temporal.workflow
    .getHandle('debt-0000000042-0000101')
    .describe();
  expect(described.status.name).toBe('RUNNING');
  expect(described.searchAttributes).toMatchObject({
    DebtStatus: ['awaiting-authorization'],
    ClientNumber: ['0000000042'],
    DebtorNumber: ['0000101'],
  });
});

test('the same file twice, or its rows in another file, changes nothing', async () => {
  expect(await stack.upload('again.txt', LINES.join(''))).toMatchObject({ duplicate: true });
  const reordered = await stack.upload('FEB.TXT', LINES[2] + LINES[0]);
  expect(reordered).toMatchObject({ duplicate: false, accepted: 0, repeated: 2 });
  expect(await find('')).toHaveLength(2);
});

test('a repeat that differs is neither merged nor doubled', async () => {
  const answer = await stack.call('POST', '/v1/debts', {
    json: { debtorNumber: '0000101', clientNumber: '0000000042', lastName: 'X', principal: '9.00' },
  });
  expect(answer).toMatchObject({
    status: 202,
    body: { outcome: 'conflicting', balance: '292.21' },
  });
  expect(await find('')).toHaveLength(2);
});

test.each([
  ['q=obrien', ['0000101']],
  ['q=Ana%20Mu%C3%B1oz', ['0000103']],
  ['q=103', ['0000103']],
  ['q=d00000001', ['0000101']],
  ['q=%25', []],
  ['debtorNumber=0000103', ['0000103']],
  ['status=paid', []],
])('a search for %s finds %j', async (query, found) =>
  expect(await numbersOf(query)).toEqual(found),
);

test('debts are paged by cursor', async () => {
  const { items, nextCursor } = await stack.get('/v1/debts?limit=1');
  const next = await stack.get(`/v1/debts?limit=1&cursor=${nextCursor}`);
  expect([items[0].id, next.items[0].id, next.nextCursor]).toEqual([
    'D00000001',
    'D00000002',
    null,
  ]);
});

test('a list attaches accounts row by row, and a second copy changes nothing', async () => {
  const list = (end) =>
    [
      'Client,Debtor,Routing,Account,Type,Auth Kind,Auth Date,Auth Ref,State',
      `0000000042,0000101,${outcomes.routing.ordinary},00019100,checking,written,1/2/2026,F-1,`,
      `0000000042,0000103,${outcomes.routing.ordinary},00029100,savings,written,1/2/2026,F-2,md`,
      `0000000042,0000999,${outcomes.routing.ordinary},00039100,checking,written,1/2/2026,F-3,`,
      '0000000042,0000101,123456789,00049100,checking,written,1/2/2026,F-4,',
    ].join(end);
  const file = await stack.upload('accounts.csv', list('\n'));
  expect(file).toMatchObject({ accepted: 2, rejected: 2 });
  expect((await stack.get(`/v1/files/${file.id}/rejections`)).items).toMatchObject([
    { line: 4, field: 'Debtor Number' },
    { line: 5, field: 'Routing Number' },
  ]);
  expect(await numbersOf('status=queued')).toEqual(['0000101', '0000103']);
  expect(await stack.upload('accounts.csv', list('\r\n'))).toMatchObject({
    accepted: 0,
    repeated: 2,
  });
  expect((await stack.debt('D00000001')).authorizations).toMatchObject([
    { accountNumber: '****9100' },
  ]);
});

test('the inventory for any date has the four columns, with ids as text', async () => {
  await stack.advanceTo('2026-01-21T15:00:00Z');
  const rowsOn = async (date) => {
    const { name } = await stack.post('/v1/reports/inventory', { date });
    await stack.settle();
    const workbook = await new ExcelJS.Workbook().xlsx.load(await reportToCcu(name));
    return workbook.worksheets[0]
      .getSheetValues()
      .slice(2)
      .map((row) => row.slice(1));
  };
  expect(await rowsOn('2026-01-04')).toEqual([]);
  expect(await rowsOn('2026-01-05')).toEqual([
    ['D00000001', '0000101', '0000000042', 292.21],
    ['D00000002', '0000103', '0000000042', 410.5],
  ]);
  // Two weekly checks of a quarter, rounded up, have settled on each: 73.06 and 102.63 apiece.
  expect((await rowsOn('2026-01-19')).map((row) => row[3])).toEqual([146.09, 205.24]);
});

test("an original is a supervisor's to download, and the download is audited", async () => {
  const { id } = (await stack.get('/v1/files?kind=pm-placement')).items[0];
  const key = await stack.keyFor('operator');
  expect((await stack.call('GET', `/v1/files/${id}/content`, { key })).status).toBe(403);
  await stack.get(`/v1/files/${id}/content`);
  expect((await stack.get(`/v1/audit?subject=file:${id}`)).items).toMatchObject([
    { actor: 'tester', action: 'file.download' },
  ]);
});

test('an upload as a form is the same file, and its key is refused for other content', async () => {
  const send = (content) => {
    const body = new FormData();
    body.set('file', new Blob([content]), 'form.txt');
    return stack.call('POST', '/v1/files', { body, headers: { 'idempotency-key': 'form' } });
  };
  const line = referralLine({ debtorNumber: '0000201' });
  const first = await send(line);
  expect(first).toMatchObject({ status: 202, body: { name: 'form.txt', kind: 'referral' } });
  expect((await send(line)).body).toEqual(first.body);
  expect((await send(referralLine({ debtorNumber: '0000202' }))).status).toBe(422);
});

test.each([
  ['a PDF', '%PDF-1.7\n1 0 obj\n', /PDF/],
  ['a zip', Buffer.concat([Buffer.from('PK\x05\x06'), Buffer.alloc(18)]), /zip/i],
])('%s is refused by its cause', async (_, body, cause) => {
  const answer = await stack.call('POST', '/v1/files?name=referral.txt', { body });
  expect(answer).toMatchObject({ status: 422, body: { detail: expect.stringMatching(cause) } });
});

test('a gigabyte with no line end is refused before much of it has been sent', async () => {
  const megabyte = Buffer.alloc(1 << 20, 'x');
  let sentMegabytes = 0;
  const body = Readable.from(
    (function* () {
      while (sentMegabytes++ < 1024) yield megabyte;
    })(),
    { objectMode: false },
  );
  const headers = { authorization: `Bearer ${stack.apiKey}` };
  const answer = await new Promise((resolve, reject) => {
    const upload = request(`${stack.apiUrl}/v1/files?name=big.csv`, { method: 'POST', headers });
    upload.on('error', reject).on('response', async (response) => {
      body.destroy();
      resolve(JSON.parse(String(Buffer.concat(await response.toArray()))));
      upload.destroy();
    });
    body.pipe(upload);
  });
  expect(answer).toMatchObject({ status: 413, code: 'line-too-long' });
  expect(sentMegabytes).toBeLessThan(512);
});
