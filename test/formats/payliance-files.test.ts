import { read, rejection, sampleLines } from './reading.ts';

const [HEADER, SETTLED, , RETURNED] = sampleLines(
  'pm/20260120_123456_SettlementReconcilliationDetail.csv',
);
const STOPPED = sampleLines('pm/20260120_123456_ActivityStopped.csv').join('\n');

const reconciliation = (...rows) => read('pm-reconciliation', [HEADER, ...rows].join('\r\n'));

test('a reconciliation row is a settlement or a late return, with signed fee and net', async () => {
  expect((await reconciliation(SETTLED, RETURNED)).records).toMatchObject([
    { line: 2, entry: 'settlement', checkAmount: '343.56', fee: '85.89', net: '257.67' },
    {
      line: 3,
      entry: 'late-return',
      lateReturnAmount: '343.56',
      fee: '-85.89',
      net: '-257.67',
      returnedOn: '2026-01-16',
    },
  ]);
});

test.each([
  ['is both a settlement and a return', SETTLED.replace('"0"', '"343.56"'), 'CheckAmount'],
  ['is a return without a date', RETURNED.replace('1/16/2026 11:30:00 PM', ''), 'ReturnDate'],
  ['has a fraction of a cent', SETTLED.replace('85.89', '85.8925'), 'FeesWithheldValue'],
  ['was cut inside its last cell', SETTLED.slice(0, -2), 'record'],
  ['has a cell too many', `${SETTLED},"1"`, 'record'],
])('a row that %s is rejected, and the next is still read', async (_, row, field) => {
  const { records, rejected } = await reconciliation(row, RETURNED);
  expect(rejected).toEqual([rejection(2, field, /./)]);
  expect(records).toMatchObject([{ line: 3 }]);
});

test('ids that a spreadsheet rounded to 15 digits are rejected', async () => {
  const rounded = SETTLED.replace('629886718624364698', '629886718624364000');
  const resaved = [HEADER, rounded].join('\n').replaceAll('"', '');
  const { rejected } = await read('pm-reconciliation', resaved);
  expect(rejected).toEqual([rejection(2, 'UniqueTransactionId', /rounded/)]);
  expect((await reconciliation(rounded)).records).toHaveLength(1);
});

test('a line break inside a name keeps its row whole and the later line numbers right', async () => {
  const { records } = await reconciliation(SETTLED.replace('TESTER', 'TES\r\n""T"", ER'), RETURNED);
  expect(records).toMatchObject([{ line: 2, lastName: 'TES "T", ER' }, { line: 4 }]);
});

test('a file cut off inside its header is not taken for an empty day', async () => {
  const { rejected } = await read('pm-reconciliation', 'SettlementDa');
  expect(rejected).toHaveLength(1);
});

test('a total and a second header are skipped with a warning', async () => {
  const { records, rejected, warnings } = await reconciliation(SETTLED, HEADER, 'Total,,257.67');
  expect([records.length, rejected]).toEqual([1, []]);
  expect(warnings).toEqual([expect.stringContaining('3, 4')]);
});

test('a header that lacks a needed column, or has it twice, refuses the file', async () => {
  const without = STOPPED.replace('LastKnownReturnCode', 'Other');
  await expect(read('pm-stopped', without)).rejects.toThrow(/lacks.*LastKnownReturnCode/);
  const twice = STOPPED.replace('"Placement"', '"Account Id"');
  await expect(read('pm-stopped', twice)).rejects.toThrow(/more than one.*AccountId/);
});

test('a stop cut off before its return code is not read as a stop without one', async () => {
  const { rejected } = await read('pm-stopped', STOPPED.slice(0, STOPPED.indexOf(',"L09"')));
  expect(rejected).toEqual([rejection(2, 'record', /6 columns where 9/)]);
});

test('stop reasons are read in any case, and LO4 is L04', async () => {
  const text = STOPPED.replace('Ineligible Return', 'MAX  nsf').replace('L09', 'LO4');
  const { records } = await read('pm-stopped', text);
  expect(records).toMatchObject([{ reason: 'Max NSF', returnCode: 'L04' }]);
});

test('a validation result is read however bad the row that it echoes', async () => {
  const [row] = sampleLines('pm/260105091500_123456_Placement.csv_ValidationResults.csv');
  const refused = row
    .replace('011000015', 'x')
    .replace('1374.24', 'lots')
    .replace('"1","Validated - No Errors"', '"99","Bad account 000347891063"');
  expect((await read('pm-validation', `${row}\n${refused}`)).records).toMatchObject([
    { validated: true },
    { validated: false, code: '99', balance: null, description: 'Bad account ****1063' },
  ]);
});

test('success is 0 in Daily Activity', async () => {
  const [, row] = sampleLines('pm/20260109_123456_DailyActivity.csv');
  const { records } = await read('pm-daily-activity', `${row}\n${row.replace('"0"', '"1"')}`);
  expect(records.map(({ submitted }) => submitted)).toEqual([true, false]);
});

test('a TranFusion return says what it does to the money', async () => {
  const [row] = sampleLines('tranfusion/260107110000_200000_Return.csv');
  const rows = ['1', '2.0', '3', '-1'].map((status) => row.replace('"2"', `"${status}"`));
  const { records, rejected } = await read('tranfusion-return', rows.join('\n'));
  expect(records.map(({ effect }) => effect)).toEqual([
    'reverses-settlement',
    'never-paid',
    'notice',
  ]);
  expect(rejected).toEqual([rejection(4, 'Transaction Status', /1, 2, 3/)]);
});

test('a change code with no amount is a notice, whatever its status; a returned prenote is not', async () => {
  const row = (code) =>
    `"6","01/07/2026","P1A1","011000015","12345","","TESTER","ALMA","0.00","0.00","2","${code}",""`;
  const { records } = await read('tranfusion-return', `${row('C01')}\n${row('R03')}`);
  expect(records.map(({ effect }) => effect)).toEqual(['notice', 'never-paid']);
});

test('a risk verdict comes from the description, and anything else is unrecognised', async () => {
  const [row] = sampleLines('tranfusion/20260105_200000_RiskManagement.csv');
  const rows = ['ACCEPTED', 'Declined - closed', 'Not accepted'].map((text) =>
    row.replace('Accepted', text),
  );
  const { records } = await read('tranfusion-risk', rows.join('\n'));
  expect(records.map(({ verdict }) => verdict)).toEqual(['accepted', 'declined', 'unrecognised']);
});
