import { connectDatabase } from '../../src/store/database.ts';
import { openKeyring, rewrapDataKeys } from '../../src/store/keyring.ts';
import { migrate } from '../../src/store/migrate.ts';
import { sql } from '../../src/store/sql.ts';
import { freshDatabase } from '../support/servers.ts';

const [OLD, NEW] = ['old', 'new'].map((age) => `${age}-master-key-0123456789-0123456789`);
let db;

beforeAll(async () => {
  const url = await freshDatabase();
  await migrate(url);
  db = connectDatabase(url);
});
beforeEach(() => db.run(sql`delete from data_keys`));
afterAll(() => db.close());

test('text and bytes come back as they were sealed', async () => {
  const keyring = await openKeyring(db, [OLD]);
  for (const text of ['', '219099999', 'Muñoz'])
    expect(keyring.openText(keyring.seal(text))).toBe(text);
  const bytes = Buffer.from([0, 255, 128]);
  expect(keyring.open(keyring.seal(bytes))).toEqual(bytes);
});

test('one value never seals the same way twice, across refills of the nonce pool', async () => {
  const keyring = await openKeyring(db, [OLD]);
  const sealed = Array.from({ length: 5000 }, () => keyring.seal('219099999').toString('hex'));
  expect(new Set(sealed).size).toBe(5000);
});

test('a value that was altered or cut at any byte does not open', async () => {
  const keyring = await openKeyring(db, [OLD]);
  const sealed = keyring.seal('219099999');
  for (const at of sealed.keys()) {
    const altered = Buffer.from(sealed);
    altered[at] ^= 1;
    expect(() => keyring.open(altered)).toThrow('altered');
    expect(() => keyring.open(sealed.subarray(0, at))).toThrow('altered');
  }
});

test('processes that start at once agree on the keys', async () => {
  const [first, ...others] = await Promise.all(
    Array.from({ length: 8 }, () => openKeyring(db, [OLD])),
  );
  for (const other of others) {
    expect(other.openText(first.seal('a'))).toBe('a');
    expect(other.fingerprint('a')).toEqual(first.fingerprint('a'));
    expect(other.fingerprint('b')).not.toEqual(first.fingerprint('a'));
  }
});

test('a wrong master key fails at once, naming the setting', async () => {
  await openKeyring(db, [OLD]);
  await expect(openKeyring(db, [NEW])).rejects.toThrow('No key in DUNLIN_ENCRYPTION_KEYS opens');
  await expect(rewrapDataKeys(db, [NEW])).rejects.toThrow('No key in DUNLIN_ENCRYPTION_KEYS opens');
});

test('after rotation the new key alone opens all, and a running process carries on', async () => {
  const running = await openKeyring(db, [OLD]);
  const before = running.seal('before');
  await rewrapDataKeys(db, [NEW, OLD]);
  const restarted = await openKeyring(db, [NEW]);
  expect(restarted.openText(before)).toBe('before');
  expect(running.openText(restarted.seal('after'))).toBe('after');
  expect(restarted.fingerprint('a')).toEqual(running.fingerprint('a'));
  await expect(openKeyring(db, [OLD])).rejects.toThrow('No key');
});
