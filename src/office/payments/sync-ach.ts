import { addBankingDays } from '../../domain/banking-calendar.ts';
import type { IsoDate } from '../../domain/dates.ts';
import { easternInstant } from '../../domain/eastern-time.ts';
import { isInFlight } from '../../domain/payment-status.ts';
import type { AchReturn, AchSettlement } from '../../gateways/ach-client.ts';
import { attemptsInFlightSince } from '../../store/payments.ts';
import { transact, type Office } from '../office.ts';
import { wakeUnfinished } from '../transfers/unfinished.ts';
import { lookUp, recordAnswer } from './answers.ts';
import { lockAttempt } from './attempts.ts';
import { postBankReturns, postBankSettlements } from './bank-rows.ts';
import type { BankRow, ReturnRow } from './bank-rows.ts';
import { daysOf, postInBatches, type Period } from './report-days.ts';

const RETURNS_COMPLETE_AT = '11:00';
/** From a debit's request to its settlement, and so the furthest that its return can precede it. */
const BANKING_DAYS_TO_SETTLE = 3;

function returnOf(row: AchReturn): ReturnRow {
  return {
    reference: row.uniqueTranId,
    processorId: row.authorizationId,
    total: row.returnAmount,
    date: row.dateReturned,
    code: row.returnReason,
    effect: row.tranStatus,
    addenda: row.addenda ?? '',
  };
}

function settlementOf(row: AchSettlement): BankRow {
  const { uniqueTranId: reference, authorizationId: processorId } = row;
  return { reference, processorId, total: row.amount, date: row.settleDate };
}

/** A debit that risk management declined, or that was voided in the portal, is in neither query. */
async function lookUpStragglers(office: Office, day: IsoDate): Promise<void> {
  const since = addBankingDays(day, -BANKING_DAYS_TO_SETTLE);
  for (const attempt of await attemptsInFlightSince(office.db, since)) {
    if (attempt.rail !== 'ach') continue;
    const answer = await lookUp(office, attempt);
    if (answer === 'not-found') continue;
    await transact(office, async (work) => {
      const known = await lockAttempt(work, attempt.reference);
      if (isInFlight(known.attempt)) await recordAnswer(work, known, answer);
    });
  }
}

/**
 * Posts what the ACH API reports for these days: returns first, so that an item which never paid is
 * never credited. Safe to repeat. Throws a GatewayError if Payliance does not answer.
 */
export async function syncAch(office: Office, period: Period): Promise<void> {
  const { ach } = office;
  const { now, today } = await office.clock.read();
  const earliest = addBankingDays(period.from, -BANKING_DAYS_TO_SETTLE);
  for (const day of daysOf({ ...period, from: earliest }, today)) {
    await postInBatches(office, ach.queryReturns(day), (work, batch) =>
      postBankReturns(work, 'ach', batch.map(returnOf)),
    );
    if (day.to < period.from || now < easternInstant(day.to, RETURNS_COMPLETE_AT)) continue;
    await postInBatches(office, ach.querySettlements(day), (work, batch) =>
      postBankSettlements(work, 'ach', batch.map(settlementOf)),
    );
  }
  await lookUpStragglers(office, period.through < today ? period.through : today);
  await wakeUnfinished(office.db);
}
