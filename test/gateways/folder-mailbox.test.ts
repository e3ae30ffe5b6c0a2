import { mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { folderMailbox } from '../../src/gateways/mailbox.ts';
import { keepsTheMailboxContract } from './mailbox-contract.ts';

let home, mailbox;

beforeEach(async () => {
  home = await mkdtemp(join(tmpdir(), 'dunlin-mailbox-'));
  await mkdir(join(home, 'in'));
  mailbox = folderMailbox(home);
});
afterEach(() => rm(home, { recursive: true }));

keepsTheMailboxContract(() => ({ mailbox, home }));

test('a folder that is not there yet is empty, and the first write makes it under the root', () =>
  mailbox.session(async (session) => {
    expect(await session.list('/reports/2026')).toEqual([]);
    await session.write('/reports/2026', 'a.csv', Buffer.from('a'));
    expect(await readFile(join(home, 'reports/2026/a.csv'), 'utf8')).toBe('a');
  }));

test('of two renames racing for one name, one wins and the other keeps its file', async () => {
  const names = ['a.tmp', 'b.tmp'];
  for (const name of names) await writeFile(join(home, 'in', name), name);
  await mailbox.session(async (session) => {
    const race = await Promise.allSettled(names.map((name) => session.rename('in', name, 'x.csv')));
    expect(race.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
    expect(await session.list('in')).toHaveLength(2);
  });
});
