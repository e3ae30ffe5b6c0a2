// Bringing in all that the partners have to say, before a day is judged.
import { addDays, type IsoDate } from '../../domain/dates.ts';
import { MAILBOX_NAMES, unfinishedFiles, type MailboxName } from '../../store/files.ts';
import { firstUnreadDay } from '../../store/reconciliations.ts';
import { collectFiles } from '../files/collect-files.ts';
import { postFile } from '../files/post-file.ts';
import type { Office } from '../office.ts';
import { syncAch } from '../payments/sync-ach.ts';
import { syncCard } from '../payments/sync-card.ts';

const TRIES = 2;

/** Days that were read already are asked for again, for what was reported late. */
const OVERLAP_DAYS = 3;

const SYNCS = { ach: syncAch, card: syncCard };
export type ApiSource = keyof typeof SYNCS;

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

/** Runs on into the next day, whose returns are final by now, so that debts hear of them at once. */
export async function queryAndPost(office: Office, source: ApiSource, date: IsoDate) {
  const from = addDays(await firstUnreadDay(office.db, source, date), -OVERLAP_DAYS);
  await SYNCS[source](office, { from, through: addDays(date, 1) });
}
