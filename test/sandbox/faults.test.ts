import { createHash } from 'node:crypto';
import { accountNumberFor, outcomes } from '../../src/sandbox/index.ts';
import { until } from '../support/until.ts';
import { openSandbox, order, placementRow, quoted } from './merchant.ts';

const PLACEMENT = '260105090000_123456_Placement.csv';
const RESULTS = `${PLACEMENT}_ValidationResults.csv`;
const placementText = quoted([placementRow('A1', accountNumberFor(outcomes.pm.paidInFull, 1))]);

let merchant;
let control;
const debit = (id = 'a') =>
  merchant.post(
    'echeck/debit',
    merchant.sandbox.credentials.achKey,
    order(id, outcomes.bank.settles),
  );
const count = async (list) => (await control.books())[list].length;
const place = () => merchant.upload('pm', PLACEMENT, placementText);
const collect = (name) => merchant.withSftp('pm', (client) => client.delete(`outbound/${name}`));
const activityFiles = async () =>
  (await control.listFiles('pm/outbound'))
    .filter((name) => name.includes('DailyActivity'))
    .map((name) => name.slice(4, 8));

beforeEach(async () => {
  merchant = await openSandbox();
  control = merchant.control;
});
afterEach(() => merchant.close());

describe('HTTP faults', () => {
  test.each([
    ['down', 503, 0],
    ['forbidden', 403, 0],
    ['errorBeforeAccepting', 500, 0],
    ['errorAfterAccepting', 500, 1],
    ['malformedBody', 200, 1],
  ])('%s answers %i with no JSON and leaves %i charges', async (kind, status, charges) => {
    await control.addFault({ kind, match: 'echeck/debit', count: 1 });
    expect(await merchant.ach('retrieve', { UniqueTranId: 'a' })).toMatchObject({ Status: 0 });
    const response = await debit();
    expect(response.status).toBe(status);
    await expect(response.json()).rejects.toThrow();
    expect(await count('charges')).toBe(charges);
    expect(await (await debit('b')).json()).toMatchObject({ successful: true });
  });

  test('a dropped reply leaves a charge that can be looked up', async () => {
    await control.addFault({ kind: 'dropAfterAccepting', count: 1 });
    await expect(debit()).rejects.toThrow('fetch failed');
    expect(await merchant.ach('retrieve', { UniqueTranId: 'a' })).toMatchObject({ Status: 2 });
  });

  test.each([
    ['answerLate', 1],
    ['delayBeforeAccepting', 0],
  ])('%s holds a request, with %i charges meanwhile', async (kind, charges) => {
    await control.addFault({ kind });
    const held = debit();
    await until('the fault to strike', async () => (await control.faults())[0].fired === 1);
    expect(await count('charges')).toBe(charges);
    await control.clearFaults();
    expect(await (await held).json()).toMatchObject({ successful: true });
    expect(await count('charges')).toBe(1);
  });

  test('a rate strikes the same requests for the same seed', async () => {
    const statusesWith = async (seed) => {
      const { id } = await control.addFault({ kind: 'down', rate: 0.5, seed });
      const statuses = [];
      for (let tries = 0; tries < 16; tries += 1) statuses.push((await debit()).status);
      await control.removeFault(id);
      return statuses;
    };
    const first = await statusesWith(1);
    expect(new Set(first)).toEqual(new Set([200, 503]));
    expect(await statusesWith(1)).toEqual(first);
    expect(await statusesWith(2)).not.toEqual(first);
  });

  test('a misspelt fault is refused with the choices', async () => {
    await expect(control.addFault({ kind: 'drop' })).rejects.toThrow('dropAfterAccepting');
  });
});

describe('SFTP', () => {
  test('shows the host key that was announced, and wants the right password', async () => {
    let shown;
    const hostVerifier = (key) => {
      shown = `SHA256:${createHash('sha256').update(key).digest('base64').replace('=', '')}`;
      return true;
    };
    const list = (client) => client.list('/');
    const folders = await merchant.withSftp('ccu', list, { hostVerifier });
    expect(folders.map(({ name, type }) => `${type} ${name}`)).toEqual([
      'd referrals',
      'd reports',
    ]);
    expect(shown).toBe(merchant.sandbox.sftp.hostKeyFingerprint);
    await expect(merchant.withSftp('ccu', list, { password: 'wrong' })).rejects.toThrow(
      'authentication',
    );
    await expect(
      merchant.withSftp('ccu', (client) => client.list('../pm/outbound')),
    ).rejects.toThrow();
  });

  test("CCU's referrals and reports cross byte for byte", async () => {
    const bytes = Buffer.alloc(300_001, 'referral \xd1\r\n', 'latin1');
    await control.putFile('ccu/referrals', 'RPCS.txt', bytes);
    await merchant.withSftp('ccu', async (client) => {
      await client.put(await client.get('referrals/RPCS.txt'), 'reports/copy.txt');
    });
    expect(await control.listFiles('ccu/reports')).toEqual(['copy.txt']);
    expect((await control.readFile('ccu/reports', 'copy.txt')).equals(bytes)).toBe(true);
  });

  test.each([
    ['sftpDown', 0],
    ['cutUpload', 0],
    ['dropBeforeRename', 0],
    ['dropAfterRename', 1],
  ])('%s fails the upload and leaves %i placements', async (kind, placements) => {
    await control.addFault({ kind, count: 1 });
    await expect(place()).rejects.toThrow();
    expect(await count('placements')).toBe(placements);
    await place();
    expect(await count('placements')).toBe(1);
  });

  test('a download that is cut fails, and the file is still there', async () => {
    await place();
    await control.addFault({ kind: 'cutDownload', count: 1 });
    const download = () => merchant.withSftp('pm', (client) => client.get(`outbound/${RESULTS}`));
    await expect(download()).rejects.toThrow();
    expect(String(await download())).toContain('Validated - No Errors');
  });

  test('a delayed pickup waits in its folder until its time', async () => {
    await control.addFault({ kind: 'delayPickup', match: 'Placement', delayMs: 3_600_000 });
    await place();
    await merchant.advanceTo('2026-01-05T09:59');
    expect(await control.listFiles('pm/pickup')).toEqual([PLACEMENT]);
    await merchant.advanceTo('2026-01-05T11:00');
    expect(await control.listFiles('pm/pickup')).toEqual([]);
    expect(await count('placements')).toBe(1);
  });

  test('the answer to a resent file waits behind the first, which it must not erase', async () => {
    await place();
    await place();
    expect((await merchant.rows('pm', RESULTS))[0][22]).toBe('1');
    await collect(RESULTS);
    expect((await merchant.rows('pm', RESULTS))[0][22]).toBe('4');
  });
});

describe('file faults', () => {
  test('withheld files stay away until released, in either order', async () => {
    await control.addFault({ kind: 'withholdFile', match: 'DailyActivity', count: 2 });
    await merchant.advanceTo('2026-01-08T00:00');
    expect(await activityFiles()).toEqual(['0107']);
    await control.releaseFiles({ newestFirst: true });
    expect(await activityFiles()).toEqual(['0107', '0106', '0105']);
  });

  test('a reordered file arrives by itself, after later ones', async () => {
    await control.addFault({ kind: 'reorderFile', match: 'DailyActivity', count: 1 });
    await merchant.advanceTo('2026-01-08T00:00');
    expect(await activityFiles()).toEqual(['0106', '0107', '0105']);
  });

  test('a repeated file is back once after being collected', async () => {
    await control.addFault({ kind: 'repeatFile', match: 'ValidationResults' });
    await place();
    await collect(RESULTS);
    expect(await control.listFiles('pm/outbound')).toContain(RESULTS);
    await collect(RESULTS);
    expect(await control.listFiles('pm/outbound')).not.toContain(RESULTS);
  });

  test('a file can be changed before its release, and issued again after collection', async () => {
    await control.addFault({ kind: 'withholdFile', match: 'ValidationResults' });
    await place();
    await control.putFile('pm/outbound', RESULTS, 'changed');
    expect(await control.issuedFiles('pm/outbound')).toContainEqual({
      name: RESULTS,
      status: 'withheld',
    });
    await control.releaseFiles();
    await collect(RESULTS);
    await control.repeatFile('pm/outbound', RESULTS, 'again.csv');
    expect(String(await control.readFile('pm/outbound', 'again.csv'))).toBe('changed');
  });
});
