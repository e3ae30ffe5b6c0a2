import { link, lstat, mkdir, open, readdir, rename, unlink } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { MailboxError, whenNotFound, type MailboxErrorCode } from './errors.ts';
import { sessionOn, type Mailbox, type MailboxFile } from './session.ts';
import type { OpenFile } from './transfer.ts';

const CODE_BY_ERRNO: Record<string, MailboxErrorCode> = {
  ENOENT: 'not-found',
  EEXIST: 'already-exists',
  EACCES: 'permission-denied',
  EPERM: 'permission-denied',
};

const NO_HARD_LINKS = ['ENOTSUP', 'ENOSYS', 'EPERM'];

/** Files hold account numbers: the owner and its group may read them, and nobody else. */
const FILE_MODE = 0o660;

function errnoOf(error: unknown): string {
  return typeof error === 'object' && error !== null && 'code' in error ? String(error.code) : '';
}

function fail(error: unknown): never {
  const errno = errnoOf(error);
  throw new MailboxError(CODE_BY_ERRNO[errno] ?? 'failed', errno);
}

async function listFiles(path: string): Promise<MailboxFile[]> {
  const files = [];
  for (const name of await readdir(path).catch(fail).catch(whenNotFound([]))) {
    const stats = await lstat(join(path, name)).catch(fail).catch(whenNotFound(undefined));
    if (stats?.isFile()) files.push({ name, size: stats.size, modifiedAt: stats.mtime });
  }
  return files;
}

async function openFile(path: string, mode: 'r' | 'w'): Promise<OpenFile> {
  if (mode === 'w') await mkdir(dirname(path), { recursive: true }).catch(fail);
  const handle = await open(path, mode, FILE_MODE).catch(fail);
  return {
    size: () => handle.stat().then(({ size }) => size, fail),
    read: (into, position) =>
      handle.read(into, 0, into.length, position).then(({ bytesRead }) => bytesRead, fail),
    async write(bytes, position) {
      const { bytesWritten } = await handle.write(bytes, 0, bytes.length, position).catch(fail);
      if (bytesWritten < bytes.length) throw new MailboxError('failed', 'short write');
    },
    async close() {
      const flushed = mode === 'w' ? handle.sync() : Promise.resolve();
      await flushed.finally(() => handle.close()).catch(fail);
    },
  };
}

/** Linking fails if the name is taken, even in a race. Some network shares can only rename. */
async function renameFile(from: string, to: string): Promise<void> {
  try {
    await link(from, to);
  } catch (error) {
    return NO_HARD_LINKS.includes(errnoOf(error)) ? rename(from, to).catch(fail) : fail(error);
  }
  await unlink(from).catch(fail);
}

/** Folders under `root`. One that is not there yet is empty, and is made by the first write. */
export function folderMailbox(root: string): Mailbox {
  const session = sessionOn({
    list: (path) => listFiles(join(root, path)),
    open: (path, mode) => openFile(join(root, path), mode),
    stat: (path) => lstat(join(root, path)).catch(fail),
    rename: (from, to) => renameFile(join(root, from), join(root, to)),
    remove: (path) => unlink(join(root, path)).catch(fail),
  });
  return { session: (work) => work(session), close: () => Promise.resolve() };
}
