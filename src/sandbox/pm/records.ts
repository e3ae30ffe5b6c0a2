import type { Day, Moment } from '../calendar.ts';
import { totalCents, type Cents } from '../cents.ts';
import type { ReturnCode } from '../return-codes.ts';
import type { State } from '../state.ts';
import type { PayCycle } from './paydays.ts';

export type StopReason =
  'Collected in Full' | 'Ineligible Return' | 'Max NSF' | 'Pulled by Client' | 'Unknown';

/** An account that passed validation. Its id is the merchant's Unique Account Id. */
export interface Placement {
  id: string;
  /** Payliance's number for the file it came in. */
  batch: number;
  placedAt: Moment;
  routing: string;
  accountNumber: string;
  firstName: string;
  lastName: string;
  balanceCents: Cents;
  checkCents: Cents;
  payCycle: PayCycle;
  nextCheckOn: Day;
  status: 'active' | 'notQualified' | 'stopped';
  stop?: { at: Moment; reason: StopReason; reportedOn?: Day };
  lastReturnCode?: ReturnCode;
}

/** One presentment. A resubmission has a new id and the same check number. */
export interface Check {
  id: string;
  placementId: string;
  number: number;
  cents: Cents;
  submittedAt: Moment;
  status: 'notGenerated' | 'pending' | 'returned' | 'settled' | 'lateReturned' | 'reversed';
  /** The banking day on which the next thing happens to it. */
  dueOn?: Day;
  /** The return that it has had, or has coming. */
  returnCode?: ReturnCode;
  settledOn?: Day;
  lateReturnedAt?: Moment;
  reversedOn?: Day;
}

export function placementOf(state: State, check: Check): Placement {
  const placement = state.placements.get(check.placementId);
  if (!placement) throw new Error(`Check ${check.id} has no placement`);
  return placement;
}

/** What was paid and has not bounced. */
export function collectedCents(state: State, placement: Placement): Cents {
  return totalCents(state.checksOf(placement.id).filter(({ status }) => status === 'settled'));
}

/** What the merchant holds: a late return still counts until it has been debited. */
export function settledToDateCents(state: State, placement: Placement): Cents {
  return totalCents(state.checksOf(placement.id).filter((c) => c.settledOn && !c.reversedOn));
}

/** The first reason stands: an account stops once. */
export function stopPlacement(
  state: State,
  placement: Placement,
  reason: StopReason,
  now: Moment,
): void {
  if (placement.status !== 'active') return;
  state.placements.update(placement, { status: 'stopped', stop: { at: now, reason } });
}
