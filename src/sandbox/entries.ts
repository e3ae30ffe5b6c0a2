import type { Day } from './calendar.ts';
import type { Cents } from './cents.ts';
import type { State } from './state.ts';

export type Rail = 'pm' | 'ach' | 'tranfusion' | 'card';

/** What moved of one kind, on one rail and day. A negative amount undoes an earlier movement. */
export interface Entry {
  id: string;
  rail: Rail;
  day: Day;
  /** A payout leaves the prefunded account; every other kind is part of the day's deposit. */
  kind: 'gross' | 'fee' | 'reversal' | 'refund' | 'payout';
  cents: Cents;
}

export function book(state: State, entry: Omit<Entry, 'id'>): void {
  const id = `${entry.rail}/${entry.day}/${entry.kind}`;
  state.entries.save({ ...entry, id, cents: entry.cents + (state.entries.get(id)?.cents ?? 0) });
}
