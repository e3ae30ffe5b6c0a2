import iconv from 'iconv-lite';
import { inPieces, read, rejection, sampleLines } from './reading.ts';

const [FIRST, SECOND] = sampleLines('rpcs/clean.txt');

/** The record with `text` written over it from `column` on. */
function withField(column, text, record = FIRST) {
  return record.slice(0, column - 1) + text + record.slice(column - 1 + text.length);
}

async function onlyRecord(content) {
  const { records, rejected } = await read('referral', content);
  expect(rejected).toEqual([]);
  return records[0];
}

test('every field is read from its columns', async () => {
  expect(await onlyRecord(SECOND)).toEqual({
    line: 1,
    debtorNumber: '0749371',
    clientNumber: '008737',
    lastName: "O'SAMPLE",
    firstName: 'BRIAN',
    middleName: '',
    address1: '780 SAMPLE RIDGE ROAD NORTHWES',
    address2: '',
    city: 'UPPER MARLBORO',
    state: 'MD',
    zip: '20772',
    phone: '4105550101',
    birthDate: '1959-12-01',
    ssn: '900571325',
    employer: 'ACME TEST WORKS',
    lastChargeDate: '2024-02-29',
    principal: '6882.44',
    interest: '62.19',
    other: '34.39',
    interestRate: '10.000',
    judgmentNumber: 'D-01-CV-24-0001',
    notes: ['N'.repeat(100), 'SECOND NOTE', '', '', expect.any(String)],
  });
});

test.each([
  ['030112', '2012-03-01'],
  ['030212', '1912-03-02'],
  ['022900', '2000-02-29'],
  ['000000', null],
])('a birth date of %s makes the debtor at least 14: %s', async (field, birthDate) => {
  expect(await onlyRecord(withField(134, field))).toMatchObject({ birthDate });
});

test.each([
  ['030126', '2026-03-01'],
  ['030226', '1926-03-02'],
  ['      ', null],
])('a last charge date of "%s" is never in the future: %s', async (field, lastChargeDate) => {
  expect(await onlyRecord(withField(189, field))).toMatchObject({ lastChargeDate });
});

test.each([
  ['           ', '0.00'],
  ['          5', '0.05'],
  ['29221      ', '292.21'],
  ['99999999999', '999999999.99'],
])('a balance of "%s" is %s', async (field, principal) => {
  expect(await onlyRecord(withField(195, field))).toMatchObject({ principal });
});

test.each([
  [195, '-0000029221', 'Principal balance', /negative/],
  [195, '0000029221-', 'Principal balance', /negative/],
  [206, '0000002922J', 'Interest balance', /negative/],
  [217, '0000002922{', 'Other balance', /overpunched/],
  [195, '00029 21000', 'Principal balance', /not an amount/],
  [189, '023024', 'Last charge date', /no such day/],
  [140, '90098859X', 'SSN', /^is not nine digits$/],
  [179, '          ', 'Client number', /missing/],
])('"%s: %s" rejects its row alone, naming the debt', async (column, text, field, reason) => {
  const { records, rejected } = await read('referral', `${withField(column, text)}\n${SECOND}`);
  expect(rejected).toEqual([rejection(1, field, reason)]);
  expect(rejected[0].debtorNumber).toBe('0276110');
  expect(records).toMatchObject([{ line: 2 }]);
});

test('a bad address is kept for staff to correct', async () => {
  expect(await onlyRecord(withField(113, 'X9ABC      '))).toMatchObject({
    state: 'X9',
    zip: 'ABC',
  });
});

test('a record is whole at column 227 and cut short at 226', async () => {
  expect(await onlyRecord(FIRST.slice(0, 227))).toMatchObject({ other: '19.31' });
  const { rejected } = await read('referral', FIRST.slice(0, 226));
  expect(rejected).toEqual([rejection(1, 'record', /cut short/)]);
});

test('a letter typed into a name cannot shift the balance by a digit', async () => {
  const { records, rejected } = await read('referral', FIRST.replace('TESTER', 'TESSTER'));
  expect(records).toEqual([]);
  expect(rejected).toEqual([rejection(1, 'record', /801 columns/)]);
});

test('two records run together on one line are not read as one', async () => {
  const { rejected } = await read('referral', `${SECOND}\n${FIRST}${SECOND}\n`);
  expect(rejected).toEqual([rejection(2, 'record', /past column 800/)]);
});

describe('an accented name leaves the later columns in place', () => {
  const byCharacters = withField(8, 'MUÑOZ, JOSÉ'.padEnd(30));
  const records = {
    'UTF-8 by characters': Buffer.from(byCharacters),
    'UTF-8 by bytes': Buffer.from(byCharacters.replace('É  ', 'É')),
    'Windows-1252': iconv.encode(byCharacters, 'windows-1252'),
    'decomposed UTF-8': Buffer.from(byCharacters.normalize('NFD')),
  };
  const expected = {
    lastName: 'MUÑOZ',
    firstName: 'JOSÉ',
    clientNumber: '002033',
    principal: '292.21',
  };

  test.each(Object.entries(records))('in %s with its padding trimmed', async (_, bytes) => {
    expect(await onlyRecord(bytes.subarray(0, 400))).toMatchObject(expected);
  });

  test.each(Object.entries(records).slice(0, 3))('in %s with no line ends', async (_, bytes) => {
    const file = await read('referral', inPieces(Buffer.concat(Array(12).fill(bytes)), 7));
    expect(file.rejected).toEqual([]);
    expect(file.records).toMatchObject(Array(12).fill(expected));
  });
});

test('a record that Excel wrapped in quotes reads as before', async () => {
  expect(await onlyRecord(`"${FIRST}"\r\n`)).toEqual(await onlyRecord(FIRST));
});

test('zero bytes in empty fields are blanks', async () => {
  expect(await onlyRecord(`${FIRST.replaceAll('  ', '\0\0')}\n`)).toEqual(await onlyRecord(FIRST));
});
