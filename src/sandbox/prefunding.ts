import { dayOf, type Day, type Moment } from './calendar.ts';
import { totalCents, type Cents } from './cents.ts';
import { decimal, succeed, type Operation } from './http/operation.ts';
import type { State } from './state.ts';

const OPENING_CENTS = 100_000_00;

/** The accounts that pay for money going out. TranFusion shares the ACH API's. */
export type PrefundedAccount = 'ach' | 'card';

export interface Adjustment {
  id: string;
  account: PrefundedAccount;
  day: Day;
  type: 'TRANSACTIONS' | 'VOIDS' | 'MANUAL';
  cents: Cents;
}

export function prefundedCents(state: State, account: PrefundedAccount): Cents {
  return OPENING_CENTS + totalCents(state.adjustments.where((row) => row.account === account));
}

/** Manual adjustments are listed one by one, the others as the day's sum. */
export function adjustPrefunded(
  state: State,
  change: Pick<Adjustment, 'account' | 'type' | 'cents'>,
  now: Moment,
): void {
  const day = dayOf(now);
  const line = change.type === 'MANUAL' ? state.next('adjustment') : change.type;
  const id = `${change.account}/${day}/${line}`;
  const cents = change.cents + (state.adjustments.get(id)?.cents ?? 0);
  state.adjustments.save({ ...change, id, day, cents });
}

export function queryPrefundedBalance(account: PrefundedAccount): Operation {
  return (state, _fields, now) => {
    const todays = state.adjustments.where(
      (row) => row.account === account && row.day === dayOf(now),
    );
    const currentCents = prefundedCents(state, account);
    return succeed({
      client: `${state.credentials.tranfusion.clientId} - Sandbox merchant`,
      beginningBalance: decimal(currentCents - totalCents(todays)),
      adjustments: todays.map(({ type, cents }) => ({ type, amount: decimal(cents) })),
      currentBalance: decimal(currentCents),
    });
  };
}
