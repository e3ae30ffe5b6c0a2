import { FILE_LIMITS } from '../../formats/limits.ts';
import { MailboxError, steadyFiles } from '../../gateways/mailbox.ts';
import type { MailboxFile, MailboxSession } from '../../gateways/mailbox.ts';
import { raiseExceptions } from '../../store/exceptions.ts';
import type { MailboxName } from '../../store/files.ts';
import { withdrawStart } from '../../store/workflow-starts.ts';
import { transact, type Office } from '../office.ts';
import { fileIntake } from '../temporal/workflow-ids.ts';
import { postFile } from './post-file.ts';
import { archiveArrival, receiveFile, tooLarge } from './receive-file.ts';

/** At most a line end and a byte order mark. */
const EMPTY_UP_TO_BYTES = 5;

async function collect(
  office: Office,
  mailbox: MailboxName,
  session: MailboxSession,
  { name, size }: MailboxFile,
): Promise<void> {
  if (size > FILE_LIMITS.fileBytes) {
    const summary = `${name} was left in the ${mailbox} mailbox. ${tooLarge().message}`;
    const exception = { kind: 'refused-file' as const, subject: `${mailbox}/${name}`, summary };
    return transact(office, (work) => raiseExceptions(work, [exception]));
  }
  const folder = office.settings.mailboxes[mailbox].receiveFolder;
  const arrival = await archiveArrival(office, { name, mailbox }, session.read(folder, name));
  const isEmpty = arrival.archive.sizeBytes <= EMPTY_UP_TO_BYTES;
  const { file } = await transact(office, async (work) => {
    const received = await receiveFile(work, arrival);
    if (isEmpty) await withdrawStart(work.trx, fileIntake(received.file).workflowId);
    return received;
  });
  // "Nothing today" gets no workflow. Should this fail, the file is still there to collect again.
  if (isEmpty) await postFile(office, file.id);
  await session.remove(folder, name);
}

/** Archives each finished file in a mailbox, then removes it there. Resolves to how many. */
export function collectFiles(office: Office, mailbox: MailboxName): Promise<number> {
  const { mailboxes, mailboxQuietSeconds } = office.settings;
  return office.mailboxes[mailbox].session(async (session) => {
    const quietMs = mailboxQuietSeconds * 1000;
    const files = await steadyFiles(session, mailboxes[mailbox].receiveFolder, { quietMs });
    const faults: MailboxError[] = [];
    for (const file of files) {
      await collect(office, mailbox, session, file).catch((error: unknown) => {
        const aboutThisFile = ['not-found', 'changed-while-read', 'permission-denied'];
        if (!(error instanceof MailboxError && aboutThisFile.includes(error.code))) throw error;
        // Another collector took it, or it is still growing. Neither holds up the other files.
        if (error.code === 'permission-denied') faults.push(error);
      });
    }
    if (faults[0]) throw faults[0];
    return files.length;
  });
}

export function hasFilesWaiting(office: Office, mailbox: MailboxName): Promise<boolean> {
  const folder = office.settings.mailboxes[mailbox].receiveFolder;
  return office.mailboxes[mailbox].session(
    async (session) => (await steadyFiles(session, folder, { quietMs: 0 })).length > 0,
  );
}
