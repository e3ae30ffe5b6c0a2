import {
  originationFileName,
  placementFileName,
  pullFileName,
} from '../../src/formats/file-names.ts';
import { toAscii } from '../../src/formats/output/ascii.ts';
import {
  placementFaults,
  placementLine,
} from '../../src/formats/presentation-manager/placement.ts';
import { pullLine } from '../../src/formats/presentation-manager/pull.ts';
import { detectKind, sourceOf } from '../../src/formats/read-file.ts';
import { originationFaults, originationLine } from '../../src/formats/tranfusion/origination.ts';
import { ORIGINATION_ROW, PLACEMENT_ROW } from './outbound-rows.ts';

const PULL_ROW = { clientId: '123456', accountId: 'D00000012-1', user: 'ops.user' };

test('a placement line has the 22 columns in order, each in quotes', () => {
  const extras = {
    phone: '(410) 555-0100',
    lastPayDate: '2026-01-02',
    payFrequency: 'BIWEEKLY',
    payee: 'Agency',
    checkSize: '85.00',
  };
  expect(placementLine({ ...PLACEMENT_ROW, ...extras })).toBe(
    '"123456","D00000012-1","JOSE","MUNOZ","1 SAMPLE RD","","NEWARK","NJ","07102","4105550100",' +
      '"011000015","000347891063","","292.21","MD CCU","D00000012","","","01/02/2026","BIWEEKLY",' +
      '"AGENCY","85.00"\r\n',
  );
});

test('a pull line has client, account and user', () => {
  expect(pullLine(PULL_ROW)).toBe('"123456","D00000012-1","ops.user"\r\n');
});

test('an origination line has the 29 columns in order, and its flag defaults to N', () => {
  expect(originationLine(ORIGINATION_ROW)).toBe(
    '"5","AGENCY","","200000","P0000000001","011000015","000347891063","","292.21","PPD","D","",' +
      '"C","MUNOZ","","","","","OH","","","","","","","","","S","N"\r\n',
  );
});

test.each([
  ['pm-placement', placementLine(PLACEMENT_ROW)],
  ['pm-pull', pullLine(PULL_ROW)],
  ['tranfusion-origination', originationLine(ORIGINATION_ROW)],
])('what we send is known again as %s', async (kind, line) => {
  expect(await detectKind(sourceOf('copy', line))).toBe(kind);
});

test.each([
  [{ accountId: 'D'.repeat(51) }, 'accountId'],
  [{ lastName: ' \n' }, 'lastName'],
  [{ state: 'ZZ' }, 'state'],
  [{ zip: '7102' }, 'zip'],
  [{ routingNumber: '011000016' }, 'routingNumber'],
  [{ accountNumber: '1'.repeat(18) }, 'accountNumber'],
  [{ balance: '0.00' }, 'balance'],
  [{ balance: '10000000000.00' }, 'balance'],
  [{ memo2: 'D'.repeat(31) }, 'memo2'],
  [{ email: 'a"b@example.com' }, 'email'],
  [{ lastPayDate: '2026-01-02' }, 'payFrequency'],
])('a placement with %j is refused, never cut to fit', (change, field) => {
  const row = { ...PLACEMENT_ROW, ...change };
  expect(placementFaults(row)).toMatchObject([{ field }]);
  expect(() => placementLine(row)).toThrow(expect.objectContaining({ field }));
});

test.each([
  [{ amount: '0.00' }, []],
  [{ amount: '99999.99' }, []],
  [{ amount: '100000.00' }, ['amount']],
  [{ amount: '-1.00' }, ['amount']],
  [{ secCode: 'ARC' }, ['checkNumber']],
  [{ secCode: 'ICL' }, ['address1', 'city', 'zip']],
])('an origination with %j has faults in %j', (change, fields) => {
  expect(originationFaults({ ...ORIGINATION_ROW, ...change }).map(({ field }) => field)).toEqual(
    fields,
  );
});

test.each([
  ['Muñoz', 'MUNOZ'],
  ['Strauß-Ødegård', 'STRAUSS-ODEGARD'],
  ['O’Neil “Bo”\r\nJr', "O'NEIL 'BO' JR"],
])('%j goes out as %s', (name, ascii) => {
  expect(toAscii(name)).toBe(ascii);
});

test('file names carry Eastern time', () => {
  const instant = new Date('2026-01-06T02:15:00Z');
  expect(placementFileName(instant, '123456')).toBe('260105211500_123456_Placement.csv');
  expect(pullFileName(instant, '123456')).toBe('260105211500_123456_Pull.pull');
  expect(originationFileName('2026-01-05', '200000', 2)).toBe('20260105_200000_2.csv');
});
