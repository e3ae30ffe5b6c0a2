import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { sftpMailbox } from '../../src/gateways/mailbox.ts';
import { fault, keepsTheMailboxContract, MEBIBYTE } from './mailbox-contract.ts';
import { freePort, hasOpenSsh, makeKey, startLine, startSshd } from './openssh.ts';

if (!hasOpenSsh) process.stderr.write('Skipping the OpenSSH tests: install openssh-server.\n');

(hasOpenSsh ? describe : describe.skip)("against OpenSSH's sshd", () => {
  let folder, home, hostKey, userKey, otherKey, sshd, line, mailbox;
  const opened = [];

  function open(settings = {}) {
    const login = { username: sshd.username, privateKey: userKey.privateKey };
    const server = { host: '127.0.0.1', port: line.port, hostKeyFingerprint: hostKey.fingerprint };
    opened.push(sftpMailbox({ ...server, ...login, ...settings }));
    return opened.at(-1);
  }
  const list = (from) => from.session((session) => session.list('in'));

  beforeAll(async () => {
    folder = await mkdtemp(join(tmpdir(), 'dunlin-sshd-'));
    home = join(folder, 'home');
    [hostKey, userKey, otherKey] = ['host', 'user', 'other'].map((name) => makeKey(folder, name));
    sshd = await startSshd({ folder, home, hostKey, userKey });
  });
  beforeEach(async () => {
    await mkdir(join(home, 'in'), { recursive: true });
    line = await startLine(sshd.port);
    mailbox = open();
  });
  afterEach(async () => {
    await Promise.all(opened.splice(0).map((each) => each.close()));
    await line.stop();
    await rm(home, { recursive: true });
  });
  afterAll(async () => {
    await sshd?.stop();
    await rm(folder, { recursive: true });
  });

  keepsTheMailboxContract(() => ({ mailbox, home }));

  test('sessions, overlapping or in turn, share one key login', async () => {
    await Promise.all([list(mailbox), list(mailbox), list(mailbox)]);
    await list(mailbox);
    expect(line.connections).toBe(1);
  });

  test('a folder that the server lacks is a fault, not an empty folder', async () => {
    const listing = mailbox.session((session) => session.list('misspelt'));
    await expect(listing).rejects.toMatchObject(fault('not-found'));
  });

  test('a login that is refused says so without showing the key or password', async () => {
    const stranger = open({ privateKey: otherKey.privateKey, password: 'correct-horse' });
    const error = await list(stranger).catch((caught) => caught);
    expect(error).toMatchObject(fault('login-refused'));
    expect(error.stack).not.toMatch(/correct-horse|PRIVATE KEY/);
  });

  test.each([
    ['bad-private-key', { privateKey: '/home/ops/.ssh/id_ecdsa' }],
    ['bad-fingerprint', { hostKeyFingerprint: 'MD5:16:27:ac:a5' }],
    ['bad-fingerprint', { hostKeyFingerprint: '' }],
  ])('a faulty setting is named as %s before any connection', async (code, settings) => {
    await expect(list(open(settings))).rejects.toMatchObject(fault(code));
    expect(line.connections).toBe(0);
  });

  test('a server that is down is unreachable', async () => {
    const listing = list(open({ port: await freePort() }));
    await expect(listing).rejects.toMatchObject(fault('unreachable'));
  });

  test('a server whose host key has changed is refused, and its new key is named', async () => {
    await list(mailbox);
    const rekeyed = await startSshd({ folder, home, hostKey: otherKey, userKey });
    try {
      line.serverPort = rekeyed.port;
      line.cut();
      await expect(list(mailbox)).rejects.toMatchObject({
        ...fault('host-key-mismatch'),
        message: expect.stringContaining(otherKey.fingerprint),
      });
    } finally {
      await rekeyed.stop();
    }
  });

  test('a read that is cut is an error, and the next session reconnects', async () => {
    await writeFile(join(home, 'in', 'a.csv'), Buffer.alloc(8 * MEBIBYTE));
    const reading = mailbox.session(async (session) => {
      const blocks = session.read('in', 'a.csv')[Symbol.asyncIterator]();
      await blocks.next();
      line.cut();
      return buffer(blocks);
    });
    await expect(reading).rejects.toMatchObject(fault('connection-lost'));

    const whole = await mailbox.session((session) => buffer(session.read('in', 'a.csv')));
    expect(whole.length).toBe(8 * MEBIBYTE);
    expect(line.connections).toBe(2);
  });

  test('a write that is cut is an error', async () => {
    function* cutHalfway() {
      for (let block = 0; block < 64; block += 1) {
        if (block === 32) line.cut();
        yield Buffer.alloc(MEBIBYTE / 4);
      }
    }
    const content = Readable.from(cutHalfway());
    const writing = mailbox.session((session) => session.write('in', 'a.tmp', content));
    await expect(writing).rejects.toMatchObject(fault('connection-lost'));
  });

  test('a server that falls silent times out, and the next session reconnects', async () => {
    const impatient = open({ timeoutMs: 4000 });
    const asking = impatient.session((session) => {
      line.silence();
      return session.exists('in', 'a.csv');
    });
    await expect(asking).rejects.toMatchObject(fault('timeout'));
    expect(await list(impatient)).toEqual([]);
  });

  test('a closed mailbox does not log in again', async () => {
    await list(mailbox);
    await mailbox.close();
    await expect(list(mailbox)).rejects.toMatchObject(fault('closed'));
  });
});
