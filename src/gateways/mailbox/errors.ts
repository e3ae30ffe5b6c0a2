const MESSAGES = {
  unreachable: 'The SFTP server could not be reached',
  'host-key-mismatch': 'The SFTP server did not present the pinned host key',
  'bad-fingerprint': 'The pinned host key is not a SHA256: fingerprint as ssh-keygen -l prints it',
  'bad-private-key': 'The SFTP private key is unreadable or needs a passphrase',
  'login-refused': 'The SFTP server refused the user name, password or key',
  'password-expired': 'The SFTP server asks for the password to be changed',
  timeout: 'The SFTP server did not answer in time',
  'connection-lost': 'The connection to the SFTP server was lost',
  closed: 'The mailbox has been closed',
  'unsafe-name': 'The name would lead outside its folder',
  'not-found': 'There is no such file or folder',
  'already-exists': 'A file of that name is already there',
  'permission-denied': 'Permission was denied',
  'changed-while-read': 'The file changed size while it was being read',
  failed: 'The file operation failed',
} as const;

export type MailboxErrorCode = keyof typeof MESSAGES;

/** Its message is fixed text, with no cause attached: nothing a server said can reach a log. */
export class MailboxError extends Error {
  override readonly name = 'MailboxError';

  constructor(
    readonly code: MailboxErrorCode,
    detail?: string,
  ) {
    super(detail === undefined ? MESSAGES[code] : `${MESSAGES[code]} (${detail})`);
  }
}

/** For `.catch()`, where a missing file is an answer rather than a fault. */
export function whenNotFound<T>(answer: T): (error: unknown) => T {
  return (error) => {
    if (error instanceof MailboxError && error.code === 'not-found') return answer;
    throw error;
  };
}
