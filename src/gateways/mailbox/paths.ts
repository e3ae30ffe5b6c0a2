import { posix } from 'node:path';
import { MailboxError } from './errors.ts';

/** One step of a path, on a Unix or a Windows server. */
export function isSafeName(name: string): boolean {
  return !/^[. ]*$/.test(name) && !/[/\\\p{Cc}]/u.test(name);
}

/** A folder may be nested or absolute, but may not climb. */
export function folderPath(folder: string): string {
  const steps = folder.split('/').filter((step) => step !== '' && step !== '.');
  if (!steps.every(isSafeName)) throw new MailboxError('unsafe-name');
  return posix.normalize(folder);
}

export function filePath(folder: string, name: string): string {
  if (!isSafeName(name)) throw new MailboxError('unsafe-name');
  return posix.join(folderPath(folder), name);
}
