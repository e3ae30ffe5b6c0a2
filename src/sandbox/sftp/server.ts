import { createHash } from 'node:crypto';
import { once } from 'node:events';
import net from 'node:net';
import ssh2, { type AuthContext, type Connection } from 'ssh2';
import { isSameSecret } from '../credentials.ts';
import { strike } from '../faults.ts';
import { MAILBOXES, type Mailbox } from '../files/folders.ts';
import type { State } from '../state.ts';
import { transact } from '../timetable.ts';
import { serveSftp } from './session.ts';

export interface SftpServer {
  port: number;
  hostKeyFingerprint: string;
  stop(): Promise<void>;
}

export async function startSftpServer(
  state: State,
  host: string,
  port: number,
): Promise<SftpServer> {
  const ssh = new ssh2.Server({ hostKeys: [state.hostKeyPem] }, (client) => admit(state, client));
  const sockets = new Set<net.Socket>();
  // A listener of our own, to switch off Nagle's delay and to be able to hang up when stopping.
  const listener = net.createServer({ noDelay: true }, (socket) => {
    sockets.add(socket);
    socket.on('close', () => sockets.delete(socket));
    ssh.injectSocket(socket);
  });
  await once(listener.listen(port, host), 'listening');

  const address = listener.address();
  return {
    port: typeof address === 'object' && address ? address.port : port,
    hostKeyFingerprint: fingerprintOf(state.hostKeyPem),
    async stop() {
      const closed = [...sockets].map((socket) => once(socket.destroy(), 'close'));
      await Promise.all([...closed, once(listener.close(), 'close')]);
    },
  };
}

function admit(state: State, client: Connection): void {
  // A client that vanishes is no fault of the server's.
  client.on('error', () => client.end());
  client.on('authentication', (context) => {
    const mailbox = mailboxOf(state, context);
    if (!mailbox) return context.reject(['password']);
    if (transact(state, () => strike(state, ['sftpDown'], mailbox))) return void client.end();
    client.on('session', (acceptSession) => {
      acceptSession().on('sftp', (accept) =>
        serveSftp(state, mailbox, accept(), () => client.end()),
      );
    });
    context.accept();
  });
}

function mailboxOf(state: State, context: AuthContext): Mailbox | undefined {
  if (context.method !== 'password') return undefined;
  return MAILBOXES.find((mailbox) => {
    const { username, password } = state.credentials[mailbox];
    return context.username === username && isSameSecret(context.password, password);
  });
}

function fingerprintOf(hostKeyPem: string): string {
  const key = ssh2.utils.parseKey(hostKeyPem);
  if (key instanceof Error) throw key;
  const digest = createHash('sha256').update(key.getPublicSSH()).digest('base64');
  return `SHA256:${digest.replace(/=+$/, '')}`;
}
