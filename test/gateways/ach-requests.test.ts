import { achClient } from '../../src/gateways/ach-client.ts';
import { ENTRY, REQUIRED_FOR } from './examples.ts';
import { scriptedServer } from './scripted-server.ts';

const api = scriptedServer();
const ach = () => achClient({ ...api.settings, today: () => '2026-01-20' });

function send(changes, direction = changes.secCode === 'RTP' ? 'credit' : 'debit') {
  api.answer({ AuthorizationId: '7', ValidationCode: '1', successful: true, message: '' });
  return ach()[direction]({ ...ENTRY, ...changes });
}

async function expectRefused(sending, field) {
  expect(await sending).toMatchObject({ outcome: 'not-sent', reason: 'invalid-request', field });
  expect(api.requests).toEqual([]);
}

test("a debit goes out under the guide's names, with the bearer key", async () => {
  await send({
    address2: '',
    customDescriptor: 'MD CCU',
    isSameDay: true,
    checkDate: '2026-01-19',
  });
  expect(api.requests[0]).toMatchObject({
    method: 'POST',
    path: '/api/v1/echeck/debit',
    headers: { authorization: 'Bearer test-key', 'content-type': 'application/json' },
  });
  expect(api.requests[0].body).toEqual({
    UniqueTranId: 'P-1001-1',
    Routing: '021000021',
    AccountNumber: '0045678901',
    CheckAmount: 292.21,
    SecCode: 'PPD',
    AccountType: 'Personal Checking',
    FirstName: 'Renée',
    LastName: 'Okafor',
    CheckDate: '2026-01-19',
    customDescriptor: 'MD CCU',
    IsSameDay: true,
  });
});

test.each(['292.21', '100.10', '0.00', '999999999999999.99'])(
  '%s goes on the wire digit for digit',
  async (amount) => {
    await send({ amount, convenienceFeeAmount: '1.50' });
    expect(api.requests[0].raw).toContain(`"CheckAmount":${amount},"ConvenienceFeeAmount":1.50}`);
  },
);

describe.each(Object.entries(REQUIRED_FOR))('%s', (secCode, required) => {
  const least = { secCode, firstName: undefined, lastName: undefined, ...required };

  test('is sent with no more than the guide requires', async () => {
    expect(await send(least)).toEqual({ outcome: 'accepted', authorizationId: '7' });
  });

  test.each(Object.keys(required))('is not sent without %s', (field) =>
    expectRefused(send({ ...least, [field]: '' }), field),
  );
});

const BUSINESS = { accountType: 'Business Checking', firstName: '', lastName: '' };

test.each([
  ['a business under its company name', { ...BUSINESS, secCode: 'CCD', companyName: 'Acme' }],
  ['RTP to a business, with no first name', { ...BUSINESS, secCode: 'RTP', companyName: 'Acme' }],
  ['a micro-entry of 0.99', { microEntry: true, amount: '0.99' }],
  ['a same-day entry of a million', { isSameDay: true, amount: '1000000.00' }],
  ["today's date as the future date", { futureDate: '2026-01-20' }],
  ['a date 30 days ahead', { futureDate: '2026-02-19' }],
])('%s is sent', async (_, changes) => {
  expect((await send(changes)).outcome).toBe('accepted');
});

test.each([
  ['a past date, which would be debited at once', { futureDate: '2026-01-19' }, 'futureDate'],
  ['a date 31 days ahead', { futureDate: '2026-02-20' }, 'futureDate'],
  ['a micro-entry of a dollar', { microEntry: true, amount: '1.00' }, 'amount'],
  ['a micro-entry of nothing', { microEntry: true, amount: '0.00' }, 'amount'],
  ['a same-day entry over a million', { isSameDay: true, amount: '1000000.01' }, 'amount'],
  ['a prenote by RTP', { secCode: 'RTP', amount: '0.00' }, 'amount'],
  ['same-day RTP', { secCode: 'RTP', isSameDay: true }, 'isSameDay'],
  ['a negative amount', { amount: '-1.00' }, 'amount'],
  ['an amount that is a float', { amount: 292.21 }, 'amount'],
  ['a routing number with a wrong check digit', { routing: '123456789' }, 'routing'],
  ['an account number of 18 digits', { accountNumber: '1'.repeat(18) }, 'accountNumber'],
  ['a reference of 51 characters', { uniqueTranId: 'x'.repeat(51) }, 'uniqueTranId'],
  ['"Savings" in the plural', { accountType: 'Personal Savings' }, 'accountType'],
  ['a name with a line break', { lastName: 'Oka\nfor' }, 'lastName'],
  ['a business without a name', { ...BUSINESS, secCode: 'CCD' }, 'companyName'],
  ['POP from a business', { ...BUSINESS, secCode: 'POP', companyName: 'Acme' }, 'accountType'],
])('%s is not sent', (_, changes, field) => expectRefused(send(changes), field));

test('RTP cannot debit', () => expectRefused(send({ secCode: 'RTP' }, 'debit'), 'secCode'));

test('a remotely created check cannot credit', () =>
  expectRefused(send({ secCode: 'IC2', ...REQUIRED_FOR.IC2 }, 'credit'), 'secCode'));

test('a refusal names the field and the rule, not the value', async () => {
  expect((await send({ accountNumber: '0045-678901' })).message).toBe(
    'The request breaks a rule of the Payliance API: accountNumber must be 3 to 17 digits',
  );
});

test('a lookup needs one of its two references', async () => {
  await expect(ach().retrieve({})).rejects.toMatchObject({ code: 'invalid-request' });
});
