import { addBankingDays, dayOf, type Day, type Moment } from '../calendar.ts';
import { percentOf, type Cents } from '../cents.ts';
import { book } from '../entries.ts';
import type { State } from '../state.ts';
import { paydayAfter } from './paydays.ts';
import {
  collectedCents,
  placementOf,
  stopPlacement,
  type Check,
  type Placement,
} from './records.ts';
import { pmScriptFor } from './scripts.ts';

export const FEE_PERCENT = 25;
const MAX_NSF_RETURNS = 3;
const FIRST_CHECK_NUMBER = 1001;
/** Past 2^53 on purpose: a reader that turns ids into numbers will not get away with it. */
const SUBMISSION_ID_BASE = 629_886_718_624_000_000n;
const BANKING_DAYS = { toReturn: 2, toSettle: 3, toReturnLate: 5, toResubmit: 1, toReverse: 1 };

export function feeCents(check: Check): Cents {
  return percentOf(check.cents, FEE_PERCENT);
}

/** One check at a time: a payday that finds the last one unpaid is passed over. */
export function submitChecks(state: State, now: Moment): void {
  const today = dayOf(now);
  for (const placement of state.placements.where(({ status }) => status === 'active')) {
    const last = state.checksOf(placement.id).at(-1);
    const isPayday = placement.nextCheckOn <= today;
    if (isPayday) {
      state.placements.update(placement, { nextCheckOn: paydayAfter(today, placement.payCycle) });
    }
    if (last && !last.settledOn) {
      const isToBeSentAgain = last.status !== 'pending' && last.dueOn === today;
      if (isToBeSentAgain) submit(state, placement, last.number, now);
    } else if (isPayday) {
      submit(state, placement, last ? last.number + 1 : FIRST_CHECK_NUMBER, now);
    }
  }
}

export function receiveCheckReturns(state: State, now: Moment): void {
  const today = dayOf(now);
  for (const check of state.checks.where(({ dueOn }) => dueOn === today)) {
    if (!check.returnCode || (check.status !== 'pending' && check.status !== 'settled')) continue;
    const placement = placementOf(state, check);
    state.placements.update(placement, { lastReturnCode: check.returnCode });
    if (check.status === 'settled') returnLate(state, placement, check, now);
    else returnUnpaid(state, placement, check, now);
  }
}

export function settleChecks(state: State, now: Moment): void {
  const today = dayOf(now);
  for (const check of state.checks.where(({ dueOn }) => dueOn === today)) {
    if (check.status === 'pending') settle(state, check, now);
    else if (check.status === 'lateReturned') reverse(state, check, today);
  }
}

function submit(state: State, placement: Placement, number: number, now: Moment): void {
  const script = pmScriptFor(placement.accountNumber);
  const presentment = state.checksOf(placement.id).length;
  const fails = script.failsToGenerateFirstCheck && presentment === 0;
  const returnCode = script.returns?.[presentment] ?? undefined;
  const daysAtBank = returnCode ? BANKING_DAYS.toReturn : BANKING_DAYS.toSettle;
  const unpaidCents = placement.balanceCents - collectedCents(state, placement);
  state.checks.save({
    id: String(SUBMISSION_ID_BASE + BigInt(state.next('check'))),
    placementId: placement.id,
    number,
    cents: Math.min(placement.checkCents, unpaidCents),
    submittedAt: now,
    status: fails ? 'notGenerated' : 'pending',
    dueOn: addBankingDays(dayOf(now), fails ? BANKING_DAYS.toResubmit : daysAtBank),
    returnCode,
  });
}

function returnUnpaid(state: State, placement: Placement, check: Check, now: Moment): void {
  const dueOn = addBankingDays(dayOf(now), BANKING_DAYS.toResubmit);
  state.checks.update(check, { status: 'returned', dueOn });
  const returns = state.checksOf(placement.id).filter(({ status }) => status === 'returned');
  if (check.returnCode !== 'R01') stopPlacement(state, placement, 'Ineligible Return', now);
  else if (returns.length >= MAX_NSF_RETURNS) stopPlacement(state, placement, 'Max NSF', now);
}

function returnLate(state: State, placement: Placement, check: Check, now: Moment): void {
  const dueOn = addBankingDays(dayOf(now), BANKING_DAYS.toReverse);
  state.checks.update(check, { status: 'lateReturned', lateReturnedAt: now, dueOn });
  stopPlacement(state, placement, 'Ineligible Return', now);
}

function settle(state: State, check: Check, now: Moment): void {
  const day = dayOf(now);
  const placement = placementOf(state, check);
  const { lateReturn, stopsAfterFirstCheck } = pmScriptFor(placement.accountNumber);
  state.checks.update(check, { status: 'settled', settledOn: day, dueOn: undefined });
  book(state, { rail: 'pm', day, kind: 'gross', cents: check.cents });
  book(state, { rail: 'pm', day, kind: 'fee', cents: feeCents(check) });

  const is = {
    firstCheck: check.number === FIRST_CHECK_NUMBER,
    lastCheck: collectedCents(state, placement) === placement.balanceCents,
  };
  if (lateReturn && is[lateReturn.of]) {
    const dueOn = addBankingDays(day, BANKING_DAYS.toReturnLate);
    state.checks.update(check, { returnCode: lateReturn.code, dueOn });
  }
  if (is.lastCheck) stopPlacement(state, placement, 'Collected in Full', now);
  else if (stopsAfterFirstCheck) stopPlacement(state, placement, 'Unknown', now);
}

function reverse(state: State, check: Check, day: Day): void {
  state.checks.update(check, { status: 'reversed', reversedOn: day, dueOn: undefined });
  book(state, { rail: 'pm', day, kind: 'reversal', cents: check.cents });
  book(state, { rail: 'pm', day, kind: 'fee', cents: -feeCents(check) });
}
