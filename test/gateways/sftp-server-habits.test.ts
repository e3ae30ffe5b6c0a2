// What SSH and SFTP allow a server to do, and neither OpenSSH nor the sandbox does.
import { once } from 'node:events';
import ssh2 from 'ssh2';
import { sftpMailbox, steadyFiles } from '../../src/gateways/mailbox.ts';

const { STATUS_CODE } = ssh2.utils.sftp;

function listWithoutTimes(sftp) {
  const unlisted = [{ filename: 'a.csv', longname: 'a.csv', attrs: { size: 3 } }];
  let remaining = [];
  sftp.on('OPENDIR', (id) => {
    remaining = [...unlisted];
    sftp.handle(id, Buffer.from('folder'));
  });
  sftp.on('READDIR', (id) =>
    remaining.length > 0 ? sftp.name(id, remaining.splice(0)) : sftp.status(id, STATUS_CODE.EOF),
  );
  sftp.on('CLOSE', (id) => sftp.status(id, STATUS_CODE.OK));
}

function admit(client) {
  client.on('error', () => client.end());
  client.on('authentication', (login) => {
    if (login.method !== 'password') login.reject(['password']);
    else if (login.password === 'expired') login.requestChange('Expired', () => login.reject());
    else login.accept();
  });
  client.on('session', (accept) => accept().on('sftp', (open) => listWithoutTimes(open())));
}

const hostKey = ssh2.utils.generateKeyPairSync('ecdsa', { bits: 256 }).private;
const server = new ssh2.Server({ hostKeys: [hostKey] }, admit);

beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
afterAll(() => new Promise((resolve) => server.close(resolve)));

async function collectWith(password) {
  const { port } = server.address();
  const mailbox = sftpMailbox({ host: '127.0.0.1', port, username: 'agency', password });
  try {
    return await mailbox.session((session) => steadyFiles(session, 'outbound', { quietMs: 1 }));
  } finally {
    await mailbox.close();
  }
}

test('a password that has expired is named as such, not as a timeout', async () => {
  await expect(collectWith('expired')).rejects.toMatchObject({ code: 'password-expired' });
});

test('a file that is listed without a time is still collected', async () => {
  expect(await collectWith('current')).toMatchObject([{ name: 'a.csv', size: 3 }]);
});
