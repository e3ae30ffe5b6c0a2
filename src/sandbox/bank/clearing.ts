import { addBankingDays, dayOf, type Day, type Moment } from '../calendar.ts';
import { book } from '../entries.ts';
import { RETURN_REASONS } from '../return-codes.ts';
import type { State } from '../state.ts';
import { BANK_SCRIPTS, bankScriptFor, ROUTINGS } from './scripts.ts';
import { abandon, RETURN_STATUSES, type Transfer } from './transfers.ts';

/** Banking days after the cutoff at which a transfer was sent. */
const DAYS_TO_SETTLE = 2;
const DAYS_TO_RETURN = { beforeSettlement: 1, onSettlementDay: 2, afterSettlement: 5 };

/** Sends what is pending through risk management to the bank, and returns all it looked at. */
export function sendTransfers(state: State, now: Moment): Transfer[] {
  const today = dayOf(now);
  const nextBankingDay = addBankingDays(today, 1);
  const due = state.transfers.where(
    ({ status, secCode, effectiveOn = today }) =>
      status === 'pending' && secCode !== 'RTP' && effectiveOn <= nextBankingDay,
  );
  for (const transfer of due) {
    if (bankScriptFor(transfer.accountNumber).refusal === 'risk') {
      state.transfers.update(transfer, { isRiskDeclined: true });
      abandon(state, transfer, 'invalid', now);
      continue;
    }
    state.transfers.update(transfer, {
      comesBack: returnFor(state, transfer, today) ?? noticeFor(transfer, today),
      status: 'sent',
      sentAt: now,
      settleOn: addBankingDays(today, transfer.isSameDay ? 0 : DAYS_TO_SETTLE),
    });
  }
  return due;
}

export function receiveReturns(state: State, now: Moment): Transfer[] {
  const today = dayOf(now);
  const due = state.transfers.where(({ comesBack }) => comesBack?.on === today);
  for (const transfer of due) {
    const cameBack = (kind: keyof typeof RETURN_STATUSES) =>
      state.transfers.update(transfer, { cameBack: { at: now, status: RETURN_STATUSES[kind] } });
    if (transfer.comesBack?.code.startsWith('C')) {
      cameBack('noticeOfChange');
    } else if (transfer.status === 'settled') {
      abandon(state, cameBack('afterSettlement'), 'lateReturned', now);
      state.transfers.update(transfer, { reverseOn: addBankingDays(today, 1) });
    } else {
      abandon(state, cameBack('neverPaid'), 'returned', now);
    }
  }
  return due;
}

/** Closes the day. Returns all that were due to settle, paid or not, but for prenotes. */
export function settleTransfers(state: State, now: Moment): Transfer[] {
  const day = dayOf(now);
  for (const { rail, direction, cents } of state.transfers.where((t) => t.reverseOn === day)) {
    if (direction === 'debit') book(state, { rail, day, kind: 'reversal', cents });
    else book(state, { rail, day, kind: 'payout', cents: -cents });
  }
  const due = state.transfers.where(({ settleOn }) => settleOn === day);
  for (const transfer of due) {
    if (transfer.status === 'sent') pay(state, transfer, now);
    else list(state, transfer, now);
  }
  return due.filter(({ listedAt }) => listedAt !== undefined);
}

export function pay(state: State, transfer: Transfer, now: Moment): void {
  const { rail, direction, cents } = transfer;
  list(state, state.transfers.update(transfer, { status: 'settled' }), now);
  book(state, { rail, day: dayOf(now), kind: direction === 'debit' ? 'gross' : 'payout', cents });
}

function list(state: State, transfer: Transfer, now: Moment): void {
  if (transfer.cents > 0) state.transfers.update(transfer, { listedAt: now });
}

function returnFor(state: State, transfer: Transfer, sentOn: Day): Transfer['comesBack'] {
  const { returns, isDead } = bankScriptFor(transfer.accountNumber);
  if (!returns || !(isDead ?? isCharge(transfer))) return undefined;
  const others = state.transfersOnAccount(`${transfer.routing}/${transfer.accountNumber}`);
  if (returns.once && others.some((other) => other.sentAt && isCharge(other))) return undefined;
  const on = addBankingDays(sentOn, DAYS_TO_RETURN[returns.when]);
  return { on, code: returns.code, addenda: RETURN_REASONS[returns.code] };
}

function noticeFor({ accountNumber, routing }: Transfer, sentOn: Day): Transfer['comesBack'] {
  const { changes } = bankScriptFor(accountNumber);
  const on = addBankingDays(sentOn, DAYS_TO_RETURN.beforeSettlement);
  if (changes === 'accountNumber') {
    return { on, code: 'C01', addenda: accountNumber.slice(0, -4) + BANK_SCRIPTS.settles.ending };
  }
  const isOutdated = changes === 'routing' && routing !== ROUTINGS.corrected;
  return isOutdated ? { on, code: 'C02', addenda: ROUTINGS.corrected } : undefined;
}

function isCharge({ direction, cents, isMicroEntry }: Transfer): boolean {
  return direction === 'debit' && cents > 0 && !isMicroEntry;
}
