import type { Activities } from '../activities/index.ts';
import { activities } from './activities.ts';
import { untilNoLongerRequested } from './requests.ts';

export type Mailbox = Parameters<Activities['collectFiles']>[0];

interface FileInput {
  fileId: number;
  kind: string;
}

/** Fetches what a partner has left for us. Each file with anything in it gets an intake. */
export function fileCollection({ mailbox }: { mailbox: Mailbox }) {
  // The next Schedule tries again, so an outage need not be waited out here.
  const { collectFiles } = activities(`Collect from ${mailbox}`, { retry: { maximumAttempts: 3 } });
  return untilNoLongerRequested(() => collectFiles(mailbox));
}

/** The rows go straight from the archive to Postgres; only the counts pass through history. */
export function fileIntake({ fileId, kind }: FileInput) {
  return untilNoLongerRequested(() => activities(`Post the ${kind} file`).postFile(fileId));
}

export function fileDelivery({ fileId, kind }: FileInput) {
  return untilNoLongerRequested(() => activities(`Deliver the ${kind} file`).sendFile(fileId));
}
