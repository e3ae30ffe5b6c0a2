import { dayOfMonth, laterOf, type IsoDate } from '../../domain/books/dates.ts';
import { CommissionAccount } from '../../domain/ccu/remittance.ts';
import { eachInTurns } from '../../formats/batch.ts';
import { dequeueAssessed, entriesToAssess, insertAssessments } from '../../store/ccu/entries.ts';
import type { Assessment } from '../../store/ccu/entries.ts';
import { statementMonths } from '../../store/ccu/reports.ts';
import type { Transaction } from '../../store/database.ts';

/** Which statement an entry of a given date goes on: its own month's, unless that is closed. */
export async function statementPicker(trx: Transaction): Promise<(date: IsoDate) => IsoDate> {
  const { open } = await statementMonths(trx);
  return (date) => dayOfMonth(laterOf(date, open ?? date), 0, 1);
}

/** Settles the commission and statement of each entry posted since. Call under the `ccu` lock. */
export async function assessNewEntries(trx: Transaction): Promise<void> {
  const monthFor = await statementPicker(trx);
  let debt: { id: string; account: CommissionAccount } | undefined;
  for await (const entries of entriesToAssess(trx)) {
    const assessments: Assessment[] = [];
    await eachInTurns(entries, (entry) => {
      if (debt?.id !== entry.debtId) debt = { id: entry.debtId, account: new CommissionAccount() };
      const commission = debt.account.assess(entry);
      if (!entry.assessed) assessments.push({ ...entry, commission, month: monthFor(entry.date) });
    });
    await insertAssessments(trx, assessments);
  }
  await dequeueAssessed(trx);
}
