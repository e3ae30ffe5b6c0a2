import ExcelJS from 'exceljs';
import { detectKind, sourceOf } from '../../src/formats/read-file.ts';
import { fixture, read, rejection } from './reading.ts';

const ACCOUNTS = fixture('lists/bank-accounts.csv').toString();
const RECALLS = fixture('lists/recalls.csv').toString();

describe('bank accounts', () => {
  test('a row names its debt by our id, or by client and debtor number', async () => {
    expect((await read('bank-accounts', ACCOUNTS)).records).toMatchObject([
      {
        debtId: 'D00000012',
        clientNumber: null,
        routingNumber: '011000015',
        accountNumber: '000347891063',
        accountType: 'checking',
        authorizationKind: 'written',
        authorizedOn: '2026-01-05',
        authorizationReference: 'FORM-1001',
        payDate: '2026-01-16',
        payFrequency: 'BIWEEKLY',
        checkSize: '1250.50',
        address1: '',
      },
      {
        debtId: null,
        clientNumber: '002033',
        debtorNumber: '0276110',
        payDate: null,
        zip: '07102',
      },
    ]);
  });

  test.each([
    ['D00000012', '', 'Debt ID', /Client Number and Debtor Number/],
    ['011000015', '011000016', 'Routing Number', /check digit/],
    ['000347891063', '3.47891E+11', 'Account Number', /scientific/],
    ['000347891063', '****1063', 'Account Number', /3 to 17 digits/],
    ['written', 'verbal', 'Authorization Kind', /written, electronic, recorded_call/],
    ['2026-01-05', '2026-03-02', 'Authorization Date', /future/],
    ['FORM-1001', '', 'Authorization Reference', /missing/],
    ['BIWEEKLY', '', 'Pay Frequency', /pay date/],
  ])('%s changed to "%s" rejects the row', async (good, bad, field, reason) => {
    const { rejected } = await read('bank-accounts', ACCOUNTS.replace(good, bad));
    expect(rejected).toEqual([rejection(2, field, reason)]);
  });

  test('a routing number without its zero puts every account in the file in doubt', async () => {
    const resaved = ACCOUNTS.replace('011000015,000', '11000015,').replace('0276110', '1276110');
    expect((await read('bank-accounts', resaved)).rejected).toEqual([
      rejection(2, 'Routing Number', /leading zeros/),
      rejection(3, 'Account Number', /leading zeros/),
    ]);
  });

  test('a list without a header is refused, with the columns that it needs', async () => {
    const rows = ACCOUNTS.slice(ACCOUNTS.indexOf('\n') + 1);
    await expect(read('bank-accounts', rows)).rejects.toThrow(/header row with: Routing Number/);
  });
});

describe('recalls', () => {
  test('an adjustment gives a new balance or a signed change', async () => {
    expect((await read('recalls', RECALLS)).records).toMatchObject([
      { action: 'recall', newBalance: null, adjustment: null, reason: 'Referred in error' },
      { action: 'adjust', newBalance: '1250.50', adjustment: null },
      { action: 'adjust', newBalance: null, adjustment: '-1200.25' },
    ]);
  });

  test.each([
    ['adjust,,1200.25', 'Adjustment', /no sign/],
    ['adjust,10,-1200.25', 'New Balance', /not both/],
    ['adjust,,', 'New Balance', /required/],
    ['recall,,-1200.25', 'Action', /takes no/],
  ])('"%s" is unclear and rejected', async (cells, field, reason) => {
    const { rejected } = await read('recalls', RECALLS.replace('adjust,,-1200.25', cells));
    expect(rejected).toEqual([rejection(4, field, reason)]);
  });
});

test('an unquoted 1,250.00 is not a deposit of one dollar', async () => {
  const { rejected } = await read('deposits', 'Date,Rail,Amount,Reference\n1/5/2026,pm,1,250.00');
  expect(rejected).toEqual([rejection(2, 'Amount', /thousands comma/)]);
});

describe('workbooks', () => {
  async function workbookOf(sheets, properties = {}) {
    const workbook = new ExcelJS.Workbook();
    Object.assign(workbook.properties, properties);
    for (const [name, rows] of Object.entries(sheets)) workbook.addWorksheet(name).addRows(rows);
    return Buffer.from(await workbook.xlsx.writeBuffer());
  }
  const cellsOf = (csv) =>
    csv
      .trim()
      .split('\n')
      .map((line) => line.split(','));
  const HEADER = ['Date', 'Rail', 'Amount'];

  test('a list as .xlsx reads like its CSV', async () => {
    const workbook = await workbookOf({ List: cellsOf(ACCOUNTS) });
    expect(await detectKind(sourceOf('Book1.xlsx', workbook))).toBe('bank-accounts');
    expect(await read('bank-accounts', workbook)).toEqual(await read('bank-accounts', ACCOUNTS));
  });

  test.each([false, true])(
    'dates, formulas and rich text read as shown (1904: %s)',
    async (date1904) => {
      const rail = { richText: [{ text: 'A' }, { text: 'CH', font: { bold: true } }] };
      const row = [new Date('2026-01-20'), rail, { formula: '0.1+0.2', result: 0.1 + 0.2 }];
      const workbook = await workbookOf({ List: [['January'], [], HEADER, row] }, { date1904 });
      expect((await read('deposits', workbook)).records).toEqual([
        { line: 4, date: '2026-01-20', rail: 'ach', amount: '0.30', reference: '' },
      ]);
    },
  );

  test('an account number typed into a number cell may have lost its zeros', async () => {
    const rows = cellsOf(ACCOUNTS);
    rows[1][4] = 347891063;
    const { rejected } = await read('bank-accounts', await workbookOf({ List: rows }));
    expect(rejected).toEqual([rejection(2, 'Account Number', /leading zeros/)]);
  });

  test('a sheet of notes is passed over with a warning, but a second table is not', async () => {
    const table = [HEADER, ['1/5/2026', 'pm', 5]];
    const withNotes = await read('deposits', await workbookOf({ Notes: [['Hello']], List: table }));
    expect(withNotes).toMatchObject({
      records: [{ amount: '5.00' }],
      warnings: [expect.stringContaining('sheets')],
    });
    const twoTables = await workbookOf({ January: table, February: table });
    await expect(read('deposits', twoTables)).rejects.toThrow(/more than one sheet/);
  });
});
