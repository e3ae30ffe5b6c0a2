import { isChangeCode, readChangeNotice } from '../../src/domain/change-notices.ts';

const routingNumber = '021000021';
const accountNumber = '0045678901';
const LONGEST = '12345678901234567';

test.each([
  ['C01', '0045678901', { accountNumber }],
  ['C02', '021000021', { routingNumber }],
  ['C03', '021000021   0045678901', { routingNumber, accountNumber }],
  ['C05', '37', { accountType: 'savings' }],
  ['C06', '0045678901          27', { accountNumber, accountType: 'checking' }],
  ['C07', '0210000210045678901       38', { routingNumber, accountNumber, accountType: 'savings' }],
  [
    'C07',
    `021000021${LONGEST}27`,
    { routingNumber, accountNumber: LONGEST, accountType: 'checking' },
  ],
  ['C03', ' 021000021 0045678901 ', { routingNumber, accountNumber }],
  ['c01', 'C01 Incorrect DFI Account Number: 0045-678901.', { accountNumber }],
  ['C03', 'Routing #021000021, account #0045678901', { routingNumber, accountNumber }],
])('%s %j corrects %j', (code, addenda, correction) => {
  expect(readChangeNotice(code, addenda)).toEqual({
    action: 'correct',
    meaning: expect.any(String),
    correction,
  });
});

test.each([
  ['C01', '', 'no value'],
  ['C01', '0045 678901', 'two numbers, or one with a blank'],
  ['C01', '******8901', 'a masked number'],
  ['C01', 'AB45678901', 'letters in the number'],
  ['C01', `${LONGEST}8`, 'a number that is too long'],
  ['C02', '123456789', 'a wrong check digit'],
  ['C03', '021000021', 'a missing account number'],
  ['C05', '52', 'a loan account'],
  ['C06', '004567890127', 'values run together'],
  ['C04', 'OKAFOR 45678901', 'a name'],
  ['C99', '0045678901', 'an unknown code'],
])('%s %j goes to a person, unquoted: %s', (code, addenda) => {
  const notice = readChangeNotice(code, addenda);
  expect(notice.action).toBe('review');
  expect(JSON.stringify(notice)).not.toMatch(/\d/);
});

test('a C code is a notice of change, and a return is not', () => {
  expect(['C01', 'c13', 'R01', 'L04'].filter(isChangeCode)).toEqual(['C01', 'c13']);
});
