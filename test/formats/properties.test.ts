import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { csvStream } from '../../src/formats/output/csv.ts';
import { sheet, workbookStream } from '../../src/formats/output/workbook.ts';
import { placementLine } from '../../src/formats/presentation-manager/placement.ts';
import { detectKind, FILE_KINDS, FileRefused, sourceOf } from '../../src/formats/read-file.ts';
import { originationLine } from '../../src/formats/tranfusion/origination.ts';
import { ORIGINATION_ROW, PLACEMENT_ROW } from './outbound-rows.ts';
import { fixture, inPieces, read, sampleLines } from './reading.ts';

function holds(numRuns, ...property) {
  return fc.assert(fc.asyncProperty(...property), { seed: 20260105, numRuns });
}

const dollars = (cents) => String(cents).padStart(3, '0').replace(/\d\d$/, '.$&');
const amounts = (max) => fc.integer({ min: 1, max }).map(dollars);
const names = fc
  .string({
    unit: fc.oneof(fc.constantFrom(...'",\r\n\t;\\ñ'), fc.string({ unit: 'binary', maxLength: 1 })),
    maxLength: 80,
  })
  .map((name) => `A${name}`);
const accountNumbers = fc.stringMatching(/^\d{3,17}$/);
const ids = fc.stringMatching(/^D[A-Z\d-]{0,49}$/);

test.each([
  [
    'pm-placement',
    placementLine,
    PLACEMENT_ROW,
    22,
    { accountId: ids, balance: amounts(2 ** 31 - 1) },
  ],
  [
    'tranfusion-origination',
    originationLine,
    ORIGINATION_ROW,
    29,
    { transactionId: ids, amount: amounts(9_999_999) },
  ],
])(
  'no name can shift a column of a %s or change an id or amount',
  (kind, write, base, width, fields) =>
    holds(
      200,
      fc.record({ ...fields, accountNumber: accountNumbers }),
      names,
      names,
      async (exact, lastName, address1) => {
        const line = write({ ...base, ...exact, lastName, address1 });
        expect(line).toMatch(new RegExp(`^("[ !#-~]*",){${width - 1}}"[ !#-~]*"\r\n$`));
        expect((await read(kind, line)).records).toMatchObject([{ ...exact }]);
      },
    ),
);

test('every balance comes back from a referral to the cent', () => {
  const [record] = sampleLines('rpcs/clean.txt');
  return holds(
    200,
    fc.bigInt(0n, 99_999_999_999n),
    fc.constantFrom('0', ' '),
    async (cents, padding) => {
      const line = record.slice(0, 194) + String(cents).padStart(11, padding) + record.slice(205);
      expect((await read('referral', line)).records).toMatchObject([{ principal: dollars(cents) }]);
    },
  );
});

const DEPOSIT_COLUMNS = [
  { heading: 'Date', type: 'date', value: (row) => row.date },
  { heading: 'Rail', type: 'text', value: () => 'pm' },
  { heading: 'Amount', type: 'money', value: (row) => row.amount },
  { heading: 'Reference', type: 'text', value: (row) => row.reference },
];
const deposits = fc.array(
  fc.record({
    date: fc
      .date({ min: new Date('1990-01-01'), max: new Date('2090-01-01'), noInvalidDate: true })
      .map((date) => date.toISOString().slice(0, 10)),
    amount: fc.bigInt(0n, 99_999_999_999_999n).map(dollars),
    reference: fc.stringMatching(/^[0a-zé][a-z0-9,;"<&ñ]{0,20}$/),
  }),
  { maxLength: 20 },
);

test.each([
  ['CSV', (rows) => csvStream(DEPOSIT_COLUMNS, rows)],
  ['workbook', (rows) => workbookStream([sheet('Deposits', DEPOSIT_COLUMNS, rows)])],
])('what is written to a %s is read back unchanged', (_, write) =>
  holds(30, deposits, async (rows) => {
    const { records } = await read('deposits', await buffer(write(rows)));
    expect(records).toMatchObject(rows.map((row) => ({ ...row })));
  }),
);

test('where the bytes are cut into chunks makes no difference', async () => {
  const lines = sampleLines('pm/20260120_123456_SettlementReconcilliationDetail.csv');
  const row = lines[1].replace('TESTER', 'MU\r\nÑOZ');
  const bytes = Buffer.from([lines[0], ...Array(80).fill(row)].join('\r\n'));
  const whole = await read('pm-reconciliation', bytes);
  expect(whole.records.at(-1)).toMatchObject({ line: 160, lastName: 'MU ÑOZ' });
  await holds(20, fc.integer({ min: 2, max: 300 }), async (size) => {
    expect(await read('pm-reconciliation', inPieces(bytes, size))).toEqual(whole);
  });
});

describe('any bytes give records, rejections or a refusal, and no message holds a secret', () => {
  const EXPECTED = JSON.parse(fixture('samples/expected.json').toString());
  const SECRETS = /TESTER|ALMA|347891063|900988598/;
  const edits = fc.array(
    fc.tuple(
      fc.nat(),
      fc.nat(6),
      fc.oneof(
        fc.uint8Array({ maxLength: 4 }),
        fc.constantFrom(...'",\n\r-.E').map((mark) => Buffer.from(mark)),
      ),
    ),
    { maxLength: 6 },
  );

  function edited(original, changes) {
    return changes.reduce((bytes, [place, removed, inserted]) => {
      const at = place % (bytes.length + 1);
      return Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + removed)]);
    }, original);
  }

  async function survives(bytes, statedKind) {
    let messages;
    try {
      const kind = statedKind ?? (await detectKind(sourceOf('upload', bytes)));
      const { rejected, warnings } = await read(kind, bytes);
      messages = JSON.stringify([rejected, warnings]);
    } catch (error) {
      if (!(error instanceof FileRefused)) throw error;
      messages = error.message;
    }
    expect(messages).not.toMatch(SECRETS);
  }

  test('random bytes', () =>
    holds(
      300,
      fc.uint8Array({ maxLength: 2000, size: 'max' }),
      fc.option(fc.constantFrom(...FILE_KINDS)),
      (bytes, kind) => survives(Buffer.from(bytes), kind),
    ));

  test('damaged samples', () => {
    const paths = [
      ...Object.keys(EXPECTED).map((name) => `samples/${name}`),
      ...['bank-accounts', 'recalls', 'deposits'].map((kind) => `lists/${kind}.csv`),
    ];
    const kinds = fc.option(fc.constantFrom(...FILE_KINDS), { freq: 2 });
    return holds(
      800,
      fc.constantFrom(...paths.map(fixture)),
      edits,
      kinds,
      (bytes, changes, kind) => survives(edited(bytes, changes), kind),
    );
  });

  test('damaged workbooks', async () => {
    const rows = [{ date: '2026-01-05', amount: '1.00', reference: 'TESTER' }];
    const workbook = await buffer(workbookStream([sheet('Deposits', DEPOSIT_COLUMNS, rows)]));
    await holds(200, fc.nat(workbook.length - 1), fc.nat(255), (at, byte) =>
      survives(Buffer.from(workbook).fill(byte, at, at + 1), 'deposits'),
    );
  });
});
