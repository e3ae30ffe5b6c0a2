import type { Moment } from '../calendar.ts';
import { filled } from '../field-rules.ts';
import { issueFile } from '../files/deliveries.ts';
import { fieldsOf, linesOf, readRecord, writeLines } from '../files/quoted-csv.ts';
import type { State } from '../state.ts';
import { stopPlacement } from './records.ts';

export type PullResult = 'Success' | 'NotFound' | 'AlreadyVoided' | 'Unreadable';

export function takePullFile(state: State, name: string, text: string, now: Moment): void {
  const results = linesOf(text).map((line) => {
    const [clientId = '', accountId = ''] = fieldsOf(line);
    return [clientId, accountId, answer(state, line, now)];
  });
  issueFile(state, { folder: 'pm/outbound', name: `${name}.result` }, writeLines(results), now);
}

/** Cancels the checks still to come. One that is already at the bank runs its course. */
export function pull(state: State, accountId: string, now: Moment): PullResult {
  const placement = state.placements.get(accountId);
  if (!placement || placement.status === 'notQualified') return 'NotFound';
  if (placement.status === 'stopped') return 'AlreadyVoided';
  stopPlacement(state, placement, 'Pulled by Client', now);
  return 'Success';
}

function answer(state: State, line: string, now: Moment): PullResult {
  const row = readRecord(line, ['clientId', 'accountId', 'user']);
  if (!row || !Object.values(row).every(filled(50))) return 'Unreadable';
  if (row.clientId !== state.credentials.pm.clientId) return 'NotFound';
  return pull(state, row.accountId, now);
}
