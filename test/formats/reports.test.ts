import { once } from 'node:events';
import { buffer, text } from 'node:stream/consumers';
import ExcelJS from 'exceljs';
import { inventoryWorkbook } from '../../src/formats/ccu-reports/inventory.ts';
import {
  acknowledgementFile,
  acknowledgementPart,
  acknowledgementFileName,
  rejectionFile,
} from '../../src/formats/ccu-reports/referral-answers.ts';
import { csvStream } from '../../src/formats/output/csv.ts';
import { sheet, workbookStream } from '../../src/formats/output/workbook.ts';

const NOTE = [{ heading: 'Note', type: 'text', value: (note) => note }];
const FORMULAS = ['=1+1', '+1', '-1', '@SUM(A1)', ' =1'];

async function sheetsOf(stream) {
  const { worksheets } = await new ExcelJS.Workbook().xlsx.load(await buffer(stream));
  const rowsOf = (each) =>
    each
      .getSheetValues()
      .slice(1)
      .map((row) => row.slice(1));
  return Object.fromEntries(worksheets.map((each) => [each.name, rowsOf(each)]));
}

test("the inventory has CCU's four columns, with ids as text and balances as numbers", async () => {
  async function* rows() {
    yield {
      debtId: 'D00000012',
      debtorNumber: '0276110',
      clientNumber: '002033',
      balance: '292.21',
    };
  }
  expect(await sheetsOf(inventoryWorkbook(rows()))).toEqual({
    Inventory: [
      [
        'PCA debtor account number',
        'CCU debt number',
        'CCU client number',
        'Remaining balance to be collected',
      ],
      ['D00000012', '0276110', '002033', 292.21],
    ],
  });
});

test('a full sheet goes on in another, under the same header', async () => {
  const stream = workbookStream([sheet('A/B', NOTE, ['a', 'b', 'c', 'd'])], { rowsPerSheet: 2 });
  expect(await sheetsOf(stream)).toEqual({
    'A B': [['Note'], ['a'], ['b']],
    'A B 2': [['Note'], ['c'], ['d']],
  });
});

test('text that looks like a formula stays text in a workbook', async () => {
  const { Notes } = await sheetsOf(workbookStream([sheet('Notes', NOTE, FORMULAS)]));
  expect(Notes.flat()).toEqual(['Note', ...FORMULAS]);
});

test('text that looks like a formula stays text in a CSV, and a negative amount a number', async () => {
  const columns = [...NOTE, { heading: 'Net', type: 'money', value: () => '-85.89' }];
  const lines = FORMULAS.map((formula) => `"'${formula}","-85.89"\r\n`);
  const csv = await buffer(csvStream(columns, FORMULAS));
  expect(csv.toString()).toBe(`\ufeff"Note","Net"\r\n${lines.join('')}`);
});

describe.each([
  ['workbook', (rows) => workbookStream([sheet('Notes', NOTE, rows)])],
  ['CSV', (rows) => csvStream(NOTE, rows)],
])('a %s', (_, write) => {
  test('fails when its rows fail, instead of ending short', async () => {
    async function* rows() {
      yield 'a';
      throw new Error('database gone');
    }
    await expect(buffer(write(rows()))).rejects.toThrow('database gone');
  });

  test('lets go of its rows when its reader leaves', async () => {
    let release;
    const released = new Promise((resolve) => (release = resolve));
    let count = 0;
    async function* rows() {
      try {
        while (count < 1_000_000) yield `row ${count++}`;
      } finally {
        release();
      }
    }
    const stream = write(rows());
    await once(stream, 'readable');
    stream.destroy();
    await released;
    expect(count).toBeLessThan(100_000);
  });
});

test('CCU is told what was accepted and what was rejected', async () => {
  const debt = { line: 1, debtorNumber: '0276110', clientNumber: '002033', debtId: 'D00000012' };
  const part = acknowledgementPart([{ ...debt, amount: '353.31', status: 'repeated' }]);
  expect(await text(acknowledgementFile([part]))).toBe(
    '"Line","CCU debt number","CCU client number","PCA debtor account number","Amount referred",' +
      '"Status"\r\n"1","0276110","002033","D00000012","353.31","Already referred"\r\n',
  );
  expect(
    await text(rejectionFile([{ line: 4, field: 'Debtor number', reason: 'is missing' }])),
  ).toBe('"Line","CCU debt number","Field","Reason"\r\n"4","","Debtor number","is missing"\r\n');
});

test("a referral's name cannot take its acknowledgement out of the folder", () => {
  expect(acknowledgementFileName('../../Jan refs.txt', 7)).toBe('Jan_refs_7_Acknowledgement.csv');
});
