import { talliesOf } from '../../domain/lifecycle/tallies.ts';
import { eachInTurns } from '../../formats/batch.ts';
import { takeLock } from '../../store/locks.ts';
import {
  countEntries,
  isBehind,
  isTimeToCount,
  readStories,
  replaceShares,
  takeUncounted,
  type Share,
} from '../../store/results/roll-up.ts';
import { assessNewEntries } from '../ccu/commission.ts';
import { transact, type Office, type Work } from '../office.ts';

const STORIES_AT_ONCE = 1_000;

async function countTurn({ trx, today, settings }: Work): Promise<void> {
  await takeLock(trx, 'results');
  const { entryIds, debtIds } = await takeUncounted(trx);
  for (let from = 0; from < debtIds.length; from += STORIES_AT_ONCE) {
    const stories = await readStories(trx, debtIds.slice(from, from + STORIES_AT_ONCE));
    const shares: Share[] = [];
    await eachInTurns([...stories], ([debtId, { facts, receipts }]) =>
      shares.push({ debtId, tallies: talliesOf(facts, receipts, today, settings.policy) }),
    );
    await replaceShares(trx, shares);
  }
  if (entryIds.length === 0) return;
  // These entries committed before they were taken, so this assesses any that still need it.
  await takeLock(trx, 'ccu');
  await assessNewEntries(trx);
  await countEntries(trx, entryIds);
}

/** Counts some of what is new, and locks no debt. Resolves to whether there may be more. */
export async function countResults(office: Office): Promise<boolean> {
  if (!(await isTimeToCount(office.db))) return false;
  await transact(office, countTurn);
  return true;
}

/** A worker's chore. While the office is merely busy, it counts every few seconds. */
export function countingResults(office: Office) {
  return {
    run: async () => (await countResults(office)) && (await isBehind(office.db)),
    idleMs: 5_000,
    afterFailureMs: 60_000,
    failure: 'The results could not be brought up to date',
  };
}
