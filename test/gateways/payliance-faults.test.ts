import { achClient } from '../../src/gateways/ach-client.ts';
import { cardClient } from '../../src/gateways/card-client.ts';
import { redact } from '../../src/gateways/payliance/messages.ts';
import { CARD, ENTRY, SALE } from './examples.ts';
import { freePort } from './openssh.ts';
import { reply, scriptedServer } from './scripted-server.ts';

const api = scriptedServer();

const REFUSAL = { successful: false, message: 'Not found' };
const cutShort = (response) => {
  response.writeHead(200, { 'content-length': 500 });
  response.write('{"successful":true', () => response.destroy());
};

const UNCLEAR_ANSWERS = [
  ['a dropped connection', (response) => response.destroy(), 'connection-lost'],
  ['half an answer', cutShort, 'connection-lost'],
  ['a 500 that reads like a refusal', reply(500, REFUSAL), 'server-error'],
  ['a 429', reply(429, REFUSAL), 'server-error'],
  ['a redirect', reply(307, '', { location: '/elsewhere' }), 'server-error'],
  ['a page of HTML', reply(200, '<html>Maintenance</html>'), 'malformed'],
  ['an empty body', reply(200, ''), 'malformed'],
  ['JSON without a verdict', reply(200, {}), 'malformed'],
  ["a proxy's 404", reply(404, { message: 'Not Found' }), 'malformed'],
];

describe.each([
  ['ACH debit', (settings) => achClient(settings).debit(ENTRY)],
  ['ACH credit', (settings) => achClient(settings).credit(ENTRY)],
  ['ACH void', (settings) => achClient(settings).void({ authorizationId: '7' })],
  ['ACH refund', (settings) => achClient(settings).refund({ authorizationId: '7' })],
  ['card sale', (settings) => cardClient(settings).sale({ ...CARD, ...SALE })],
  ['card fund', (settings) => cardClient(settings).fund({ ...CARD, ...SALE })],
  ['tokenized sale', (settings) => cardClient(settings).tokenizedSale(SALE)],
  ['tokenized fund', (settings) => cardClient(settings).tokenizedFund(SALE)],
  ['card void', (settings) => cardClient(settings).void(SALE)],
  ['card refund', (settings) => cardClient(settings).refund(SALE)],
])('%s', (_, move) => {
  test.each(UNCLEAR_ANSWERS)('is unknown after %s, and is sent once', async (_, answer, reason) => {
    api.answer(answer);
    expect(await move(api.settings)).toMatchObject({ outcome: 'unknown', reason });
    expect(api.requests).toHaveLength(1);
  });

  test.each([
    [401, 'unauthorized'],
    [403, 'forbidden'],
  ])('takes %i as a fault in the set-up, not a decline', async (status, reason) => {
    api.answer(reply(status, REFUSAL));
    expect(await move(api.settings)).toMatchObject({ outcome: 'not-sent', reason });
  });

  test('is declined by a refusal that comes as a 400', async () => {
    api.answer(reply(400, { Successful: 'False', Message: 'Invalid amount' }));
    expect(await move(api.settings)).toMatchObject({
      outcome: 'declined',
      message: 'Invalid amount',
    });
  });

  test('repeats no name or number that Payliance echoes', async () => {
    const message = 'Invalid account 0045678901 / 4000 0566 5566 5556, CVV 737, for RENÉE Okafor';
    api.answer({ successful: false, message });
    expect((await move(api.settings)).message).toBe('Invalid account *, CVV *, for *');
  });
});

describe.each([
  ['an ACH', (settings) => achClient(settings).retrieve({ uniqueTranId: 'P-1001-1' })],
  ['a card', (settings) => cardClient(settings).retrieve({ uniqueRef: 'P-1001-1' })],
])('%s lookup', (_, retrieve) => {
  test.each([
    ...UNCLEAR_ANSWERS,
    ['a 403', reply(403, REFUSAL), 'forbidden'],
    ['"Merchant not found"', { successful: false, message: 'Merchant not found' }, 'refused'],
  ])('does not take %s for "not found"', async (_, answer, code) => {
    api.answer(answer);
    await expect(retrieve(api.settings)).rejects.toMatchObject({ name: 'GatewayError', code });
  });

  test.each([200, 400, 404])("takes Payliance's own word for it on a %i", async (status) => {
    api.answer(reply(status, REFUSAL));
    expect(await retrieve(api.settings)).toEqual({ outcome: 'not-found' });
  });

  test('does not quote an answer that it cannot read', async () => {
    api.answer('{"LastName": Okafor 0045678901');
    const error = await retrieve(api.settings).catch((caught) => caught);
    expect(error.message).toBe(
      'The answer from Payliance could not be read: HTTP 200 without JSON',
    );
    expect(error.cause).toBeUndefined();
  });
});

describe('a debit', () => {
  const debit = (settings) => achClient({ ...api.settings, ...settings }).debit(ENTRY);

  test.each([
    ['never begins', () => undefined],
    ['never ends', (response) => response.write('{')],
  ])('is unknown when the answer %s', async (_, answer) => {
    api.answer(answer);
    const outcome = await debit({ timeoutMs: 1500 });
    expect(outcome).toMatchObject({ outcome: 'unknown', reason: 'timeout' });
  });

  test('is unknown when the answer is too large to be one', async () => {
    api.answer(' '.repeat(33 * 1024 * 1024));
    expect((await debit()).message).toContain('too large');
  });

  test('is not sent when the connection is refused', async () => {
    expect(await debit({ baseUrl: `http://127.0.0.1:${await freePort()}` })).toEqual({
      outcome: 'not-sent',
      reason: 'unreachable',
      message: 'Payliance could not be reached: ECONNREFUSED',
    });
  });

  test('is not sent when TLS cannot be set up', async () => {
    const outcome = await debit({ baseUrl: api.settings.baseUrl.replace('http', 'https') });
    expect(outcome).toMatchObject({ outcome: 'not-sent', reason: 'unreachable' });
  });

  test.each([{ baseUrl: 'no address' }, { apiKey: 'two\nlines' }])(
    'is not sent with the settings %j',
    async (settings) => {
      expect(await debit(settings)).toMatchObject({ outcome: 'not-sent', reason: 'bad-settings' });
    },
  );

  test.each(['/payliance', '/payliance/'])('keeps the base path %s', async (base) => {
    await debit({ baseUrl: api.settings.baseUrl + base });
    expect(api.requests[0].path).toBe('/payliance/api/v1/echeck/debit');
  });
});

test('a name that is also an everyday word is removed from a message', () => {
  expect(redact('Account closed for Day', { lastName: 'DAY' })).toBe('Account closed for *');
});

test("a message keeps Payliance's code", () => {
  const message = 'Validation Code 124: Account closed';
  expect(redact(message)).toBe(message);
});
