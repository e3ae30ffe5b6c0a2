// Returns and settlements of bank debits, from the ACH API or TranFusion's files, in any order.
// Each is dated the day on which the agency's deposit changes.
import { addBankingDays } from '../../domain/banking-calendar.ts';
import type { IsoDate } from '../../domain/dates.ts';
import type { Money } from '../../domain/money.ts';
import type { Movement } from '../../domain/movement.ts';
import { returnPolicy } from '../../domain/return-codes.ts';
import { insertReturn, neverPaidAmong } from '../../store/bank-returns.ts';
import type { BankRail, StoredReturn } from '../../store/bank-returns.ts';
import { recordFacts } from '../../store/facts.ts';
import { findSettled } from '../../store/ledger.ts';
import { endFlights, lockRail, type StoredAttempt } from '../../store/payments.ts';
import { actOnReturn } from '../debts/returns.ts';
import type { Work } from '../office.ts';
import { applyChangeNotice } from './change-notice.ts';
import { matchRows, type Match, type Named } from './match-rows.ts';
import { postOtherReturn, postOtherSettlements } from './other-rows.ts';
import { postReversed, postSettled, receiptKeyOf, recordAccepted } from './outcomes.ts';

export interface BankRow extends Named, Pick<Movement, 'source'> {
  total: Money;
  date: IsoDate;
}

export interface ReturnRow extends BankRow, Pick<StoredReturn, 'code' | 'effect'> {
  /** May hold an account number. */
  addenda: string;
}

/** What a return takes out of the deposits, and on which day, if anything. */
export async function takenBackBy({ trx }: Work, rail: BankRail, row: ReturnRow & Match) {
  switch (row.effect) {
    case 'after-settlement':
      return { total: row.total, date: addBankingDays(row.date, 1) };
    case 'never-paid':
      // If it was credited, that day's deposit never held it.
      return findSettled(trx, receiptKeyOf({ rail, reference: row.subject }));
    case 'change-notice':
      return undefined;
  }
}

async function postReturn(
  work: Work,
  rail: BankRail,
  row: ReturnRow & Match,
  attempt: StoredAttempt,
) {
  const { debtId, paymentId, reference, bankAccountId } = attempt;
  const { code, effect, date, source } = row;
  if (bankAccountId === null) throw new Error('A bank debit has no account');
  const returned = { debtId, bankAccountId, reference, code, on: date, source };
  await recordAccepted(work, [attempt]);
  if (effect === 'change-notice') return applyChangeNotice(work, returned, row.addenda);

  const retryable = returnPolicy(code).action === 'retry';
  const afterSettlement = effect === 'after-settlement';
  await recordFacts(work, [
    {
      ...{ debtId, date, key: `${reference}:returned` },
      body: { type: 'payment-returned', paymentId, reference, code, retryable, afterSettlement },
    },
  ]);
  await endFlights(work.trx, [reference]);
  const taken = await takenBackBy(work, rail, row);
  if (taken) await postReversed(work, { attempt, ...taken, source }, 'returned', 'return');
  await actOnReturn(work, returned);
}

/** Resolves to the number of rows that were new. */
export async function postBankReturns(work: Work, rail: BankRail, rows: readonly ReturnRow[]) {
  await lockRail(work.trx, rail);
  let fresh = 0;
  for (const row of await matchRows(work, rail, rows)) {
    if (!(await insertReturn(work.trx, { ...row, rail, reference: row.subject }))) continue;
    fresh += 1;
    if (row.attempt) await postReturn(work, rail, row, row.attempt);
    else await postOtherReturn(work, rail, row, await takenBackBy(work, rail, row));
  }
  return fresh;
}

/** Payliance lists items that came back unpaid as well. Resolves to the number that were credited. */
export async function postBankSettlements(work: Work, rail: BankRail, rows: readonly BankRow[]) {
  await lockRail(work.trx, rail);
  const matched = await matchRows(work, rail, rows);
  const subjects = matched.map(({ subject }) => subject);
  const neverPaid = await neverPaidAmong(work.trx, rail, subjects);
  const paid = matched.filter(({ subject }) => !neverPaid.has(subject));
  const ours = paid.flatMap(({ attempt, ...row }) => (attempt ? [{ ...row, attempt }] : []));
  const others = paid.filter(({ attempt }) => attempt === undefined);
  return (await postSettled(work, ours)) + (await postOtherSettlements(work, rail, others));
}
