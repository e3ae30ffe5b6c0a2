// Bringing in all that the partners have to say, before a day is judged.
import { collectFiles } from '../files/collect-files.ts';
import { MAILBOX_NAMES, unfinishedFiles, type MailboxName } from '../../store/files.ts';
import { postFile } from '../files/post-file.ts';
import type { Office } from '../office.ts';

const TRIES = 2;

async function isReadable(office: Office, mailbox: MailboxName): Promise<boolean> {
  for (let tries = 0; tries < TRIES; tries += 1) {
    try {
      await collectFiles(office, mailbox);
      return true;
    } catch (error) {
      office.logger.warn({ err: error, mailbox }, 'A mailbox could not be collected');
    }
  }
  return false;
}

/** Resolves to the mailboxes that are down. A file that fails stays unposted, and its day says so. */
export async function collectAndPost(office: Office): Promise<MailboxName[]> {
  const readable = await Promise.all(MAILBOX_NAMES.map((mailbox) => isReadable(office, mailbox)));
  for (const { id, direction, kind } of await unfinishedFiles(office.db)) {
    // A referral can be long and bears on no day's money, so it is left to its own workflow.
    if (direction === 'out' || kind === 'referral') continue;
    await postFile(office, id).catch((error: unknown) => {
      office.logger.warn({ err: error, fileId: id }, 'A file could not be posted');
    });
  }
  return MAILBOX_NAMES.filter((_, at) => !readable[at]);
}
