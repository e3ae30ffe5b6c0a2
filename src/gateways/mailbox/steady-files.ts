import { setTimeout as pause } from 'node:timers/promises';
import type { MailboxFile, MailboxSession } from './session.ts';

/** What SFTP clients, browsers, rsync and Office call a file that they have not finished. */
const TEMPORARY_NAME = /^[.~]|(\.(tmp|temp|part|partial|filepart|crdownload|uploading)|~)$/i;

export function isTemporaryName(name: string): boolean {
  return TEMPORARY_NAME.test(name);
}

/** The files whose size and time stay the same for `quietMs`. The rest wait for a later look. */
export async function steadyFiles(
  session: MailboxSession,
  folder: string,
  { quietMs }: { quietMs: number },
): Promise<MailboxFile[]> {
  const first = (await session.list(folder)).filter(({ name }) => !isTemporaryName(name));
  if (first.length === 0 || quietMs === 0) return first;

  await pause(quietMs);
  const second = new Map((await session.list(folder)).map((file) => [file.name, file]));
  return first.filter(({ name, size, modifiedAt }) => {
    const later = second.get(name);
    return later?.size === size && later.modifiedAt.getTime() === modifiedAt.getTime();
  });
}
