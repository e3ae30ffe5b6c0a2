import { setTimeout as pause } from 'node:timers/promises';
import { Refusal } from '../../domain/refusal.ts';
import { forgetStirred, isAllQuiet, listStirred, noteStirred } from '../../store/sandbox-clock.ts';
import type { Office } from '../office.ts';
import { activityOf } from './activity-of.ts';
import { deliverFacts, deliverStarts } from './deliver.ts';

const WATCHED_AT_ONCE = 8;
const INTERVAL_MS = 15;
const PATIENCE_MS = 120_000;

async function isQuiet(office: Office, workflowId: string): Promise<boolean> {
  const { running, busy, stalled, children } = await activityOf(office, workflowId);
  if (busy || children.length === 0) return !busy;
  // Temporal does not show a signal on its way to a child, so the parent is asked.
  const parent = office.temporal.workflow.getHandle(workflowId);
  if (running && !stalled && (await parent.query<boolean>('isBusy'))) return false;
  await noteStirred(office.db, (await activityOf(office, workflowId)).children);
  return true;
}

/** Sandbox mode only. Resolves once all that is in the outbox, and all that follows, has been done. */
export async function untilQuiet(office: Office): Promise<void> {
  const { db } = office;
  for (let deadline = Date.now() + PATIENCE_MS; !(await isAllQuiet(db));) {
    await Promise.all([deliverStarts(office), deliverFacts(office, { urgent: true })]);
    const stirred = await listStirred(db, WATCHED_AT_ONCE);
    const answers = await Promise.all(stirred.map((each) => isQuiet(office, each.workflowId)));
    const quiet = stirred.filter((_, at) => answers[at]);
    await forgetStirred(db, quiet);
    if (quiet.length > 0) deadline = Date.now() + PATIENCE_MS;
    else await pause(INTERVAL_MS);
    if (Date.now() > deadline) {
      const stuck = stirred.map(({ workflowId }) => workflowId).join(', ') || 'the outbox';
      throw new Refusal('unavailable', 'not-quiet', `Still waiting for ${stuck}. Is a worker up?`);
    }
  }
}
