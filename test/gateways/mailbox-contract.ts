import { randomBytes } from 'node:crypto';
import { appendFile, mkdir, readFile, symlink, truncate, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { steadyFiles } from '../../src/gateways/mailbox.ts';

export const MEBIBYTE = 1024 * 1024;
export const fault = (code) => ({ name: 'MailboxError', code });
const namesOf = (files) => files.map(({ name }) => name);

/** What every mailbox promises. `current()` gives it, and the folder on disk that it serves. */
export function keepsTheMailboxContract(current) {
  const inSession = (work) => current().mailbox.session(work);
  const onDisk = (...steps) => join(current().home, ...steps);

  test.each([0, 1, 32_768, 524_288, 3 * MEBIBYTE + 7])(
    'a file of %i bytes comes back as it was written',
    async (size) => {
      const content = randomBytes(size);
      await inSession((session) => session.write('in', 'a.csv', content));
      const read = await inSession((session) => buffer(session.read('in', 'a.csv')));
      expect(read.equals(content)).toBe(true);
      expect((await readFile(onDisk('in', 'a.csv'))).equals(content)).toBe(true);
    },
  );

  test('a stream of rows replaces a longer file left by an earlier try', async () => {
    await writeFile(onDisk('in', 'a.tmp'), 'what an earlier try left behind');
    await inSession((session) => session.write('in', 'a.tmp', Readable.from(['1\n', '2\n'])));
    expect(await readFile(onDisk('in', 'a.tmp'), 'utf8')).toBe('1\n2\n');
  });

  test('a write whose source fails is a failed write', async () => {
    const source = () => new Readable().destroy(new Error('source broke'));
    const writing = inSession((session) => session.write('in', 'a.tmp', source()));
    await expect(writing).rejects.toThrow('source broke');
  });

  test('a listing gives plain files in order of name, with size and time', async () => {
    await writeFile(onDisk('in', 'b (1) ñ.csv'), '12345');
    await writeFile(onDisk('in', 'a.csv'), '');
    await writeFile(onDisk('in', '..\\up.csv'), '');
    await mkdir(onDisk('in', 'archive'));
    const files = await inSession((session) => session.list('in'));
    expect(files).toMatchObject([
      { name: 'a.csv', size: 0 },
      { name: 'b (1) ñ.csv', size: 5 },
    ]);
    expect(files[0].modifiedAt.getFullYear()).toBe(new Date().getFullYear());
  });

  test('a rename moves a file but never overwrites one', async () => {
    await writeFile(onDisk('in', 'first.tmp'), 'first');
    await writeFile(onDisk('in', 'second.tmp'), 'second');
    await inSession(async (session) => {
      await session.rename('in', 'first.tmp', 'a.csv');
      const again = session.rename('in', 'second.tmp', 'a.csv');
      await expect(again).rejects.toMatchObject(fault('already-exists'));
      expect(namesOf(await session.list('in'))).toEqual(['a.csv', 'second.tmp']);
    });
    expect(await readFile(onDisk('in', 'a.csv'), 'utf8')).toBe('first');
  });

  test('a removed file is gone, and removing it again is no fault', async () => {
    await writeFile(onDisk('in', 'a.csv'), 'a');
    await inSession(async (session) => {
      expect(await session.exists('in', 'a.csv')).toBe(true);
      await session.remove('in', 'a.csv');
      await session.remove('in', 'a.csv');
      expect(await session.exists('in', 'a.csv')).toBe(false);
      await expect(buffer(session.read('in', 'a.csv'))).rejects.toMatchObject(fault('not-found'));
    });
  });

  test.each(['../outside.csv', '..\\outside.csv', 'sub/a.csv', '..', '', 'a\n.csv', 'a\0.csv'])(
    'the name %j cannot leave its folder',
    (name) =>
      inSession(async (session) => {
        const outcomes = await Promise.allSettled([
          buffer(session.read('in', name)),
          session.write('in', name, Buffer.from('x')),
          session.rename('in', 'a.csv', name),
          session.rename('in', name, 'a.csv'),
          session.exists('in', name),
          session.remove('in', name),
        ]);
        expect(outcomes.map(({ reason }) => reason?.code)).toEqual(Array(6).fill('unsafe-name'));
      }),
  );

  test('neither a link nor a climbing folder leads outside', async () => {
    await writeFile(onDisk('outside.csv'), 'private');
    await symlink(onDisk('outside.csv'), onDisk('in', 'link.csv'));
    await inSession(async (session) => {
      expect(await session.list('in')).toEqual([]);
      const reading = buffer(session.read('in', 'link.csv'));
      await expect(reading).rejects.toMatchObject(fault('unsafe-name'));
      await expect(session.list('in/..')).rejects.toMatchObject(fault('unsafe-name'));
    });
  });

  test.each([
    ['shrinks', (path) => truncate(path, 4 * MEBIBYTE)],
    ['grows', (path) => appendFile(path, 'more')],
  ])('a file that %s while it is read is an error, not a short file', async (_, change) => {
    await writeFile(onDisk('in', 'a.csv'), Buffer.alloc(8 * MEBIBYTE));
    await inSession(async (session) => {
      const blocks = session.read('in', 'a.csv')[Symbol.asyncIterator]();
      await blocks.next();
      await change(onDisk('in', 'a.csv'));
      await expect(buffer(blocks)).rejects.toMatchObject(fault('changed-while-read'));
    });
  });

  test('a half-written file is left until its writer has finished', async () => {
    for (const name of ['done.csv', 'half.csv', 'a.csv.filepart', 'b.TMP', '.c.csv', '~$d.xlsx']) {
      await writeFile(onDisk('in', name), 'row\n');
    }
    await inSession(async (session) => {
      const whileWriting = {
        async list(folder) {
          await appendFile(onDisk('in', 'half.csv'), 'row\n');
          return session.list(folder);
        },
      };
      expect(namesOf(await steadyFiles(whileWriting, 'in', { quietMs: 1 }))).toEqual(['done.csv']);
      const afterwards = await steadyFiles(session, 'in', { quietMs: 1 });
      expect(namesOf(afterwards)).toEqual(['done.csv', 'half.csv']);
    });
  });

  test('an empty folder is not waited on', async () => {
    const quietMs = 3_600_000;
    expect(await inSession((session) => steadyFiles(session, 'in', { quietMs }))).toEqual([]);
  });
}
