import { randomBytes } from 'node:crypto';
import { Refusal } from '../../domain/refusal.ts';
import type { MailboxSession } from '../../gateways/mailbox.ts';
import { readArchive } from '../../store/archives.ts';
import { findFile, lockFile, markForResending, setFileStatus } from '../../store/files.ts';
import { unfinishedFiles, type StoredFile } from '../../store/files.ts';
import { lockHoldOnFiles } from '../../store/restore.ts';
import { startAfterCommit } from '../../store/workflow-starts.ts';
import { transact, type Office, type Work } from '../office.ts';
import { placementScreen } from '../pm/placement-file.ts';
import { fileDelivery } from '../temporal/workflow-ids.ts';
import { originationScreen } from '../tranfusion/origination-file.ts';

/** The last look at a file that asks for money, with its debts locked. */
export interface Screen {
  mayGo(work: Work, file: StoredFile): Promise<boolean>;
  /** Undoes what preparing it did. Nothing of it has left. */
  withdraw(work: Work, file: StoredFile): Promise<void>;
}

const SCREENS: Record<string, Screen | undefined> = {
  'pm-placement': placementScreen,
  'tranfusion-origination': originationScreen,
};

/** After a restore its rows may have gone already, and only Payliance's own files can tell. */
async function isHeld({ db }: Office, { kind, status }: StoredFile): Promise<boolean> {
  return status === 'prepared' && SCREENS[kind ?? ''] !== undefined && lockHoldOnFiles(db);
}

export async function deliverHeldFiles({ trx }: Work): Promise<void> {
  const held = (await unfinishedFiles(trx)).filter(({ status }) => status === 'prepared');
  for (const file of held) await startAfterCommit(trx, fileDelivery(file));
}

/** The point of no return: of all who uploaded it, one may rename. Resolves to the file as it is. */
async function commitToRename(work: Work, fileId: number, temporaryName: string) {
  const file = await lockFile(work.trx, fileId);
  if (file.status !== 'prepared') return file;
  const screen = SCREENS[file.kind ?? ''];
  if (screen === undefined || (await screen.mayGo(work, file))) {
    await setFileStatus(work.trx, fileId, 'renaming', { temporaryName });
  } else if (file.resent) {
    await setFileStatus(work.trx, fileId, 'sent');
  } else {
    await screen.withdraw(work, file);
    await setFileStatus(work.trx, fileId, 'withdrawn');
  }
  return lockFile(work.trx, fileId);
}

/** An upload that was cut short holds account numbers, and nobody else would ever remove it. */
async function removeOtherUploads(session: MailboxSession, folder: string, file: StoredFile) {
  const uploads = (await session.list(folder)).filter(({ name }) =>
    name.startsWith(`.${file.name}.`),
  );
  // One that has been chosen for renaming must stay: its absence would pass for a delivery.
  for (const { name } of uploads)
    if (name !== file.temporaryName) await session.remove(folder, name);
}

async function upload(office: Office, session: MailboxSession, folder: string, file: StoredFile) {
  const temporaryName = `.${file.name}.${randomBytes(6).toString('hex')}.part`;
  await session.write(
    folder,
    temporaryName,
    readArchive(office.db, office.keyring, file.archiveId),
  );
  const committed = await transact(office, (work) => commitToRename(work, file.id, temporaryName));
  await removeOtherUploads(session, folder, committed);
  return committed;
}

/**
 * Delivers a file at most once, through any crash. The partner takes it away as soon as it has its
 * final name, so that name proves nothing. The temporary one does: it is there until the rename.
 */
export async function sendFile(office: Office, fileId: number): Promise<void> {
  const found = await findFile(office.db, fileId);
  if (!found?.mailbox || (found.status !== 'prepared' && found.status !== 'renaming')) return;
  if (await isHeld(office, found)) return;
  const folder = office.settings.mailboxes[found.mailbox].sendFolder;
  await office.mailboxes[found.mailbox].session(async (session) => {
    const { temporaryName, name } =
      found.status === 'prepared' ? await upload(office, session, folder, found) : found;
    if (temporaryName === null) return;
    if (await session.exists(folder, temporaryName)) {
      const stillThere = found.resent && (await session.exists(folder, name));
      if (stillThere) await session.remove(folder, temporaryName);
      else await session.rename(folder, temporaryName, name);
    }
    await transact(office, async ({ trx }) => {
      const file = await lockFile(trx, fileId);
      if (file.temporaryName === temporaryName) await setFileStatus(trx, fileId, 'sent');
    });
  });
}

/** Sends the same bytes again, ids and all, for a file that the partner seems never to have had. */
export async function resendFile(work: Work, fileId: number): Promise<void> {
  const file = await lockFile(work.trx, fileId);
  if (file.status !== 'sent') {
    throw new Refusal('conflict', 'not-sent', 'Only a file that has been sent can be sent again.');
  }
  if ((await SCREENS[file.kind ?? '']?.mayGo(work, file)) === false) {
    const why = 'A debt in the file may no longer be collected, so the file cannot go again.';
    throw new Refusal('conflict', 'no-longer-allowed', why);
  }
  await markForResending(work.trx, fileId);
  await startAfterCommit(work.trx, fileDelivery(file));
}
