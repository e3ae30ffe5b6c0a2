import type { IsoDate } from '../../domain/books/dates.ts';
import type { Money } from '../../domain/books/money.ts';
import type { Address, Referral } from '../../domain/debts/debtor.ts';
import type { DebtStatus, StatusReport } from '../../domain/lifecycle/status.ts';
import type { WaitingFor } from '../../domain/lifecycle/waiting.ts';
import type { Queryable } from '../database.ts';
import { andIf, sql } from '../sql.ts';

export type DebtorName = Pick<Referral, 'lastName' | 'firstName' | 'middleName'>;

export interface DebtSummary extends DebtorName {
  id: string;
  clientNumber: string;
  debtorNumber: string;
  generation: number;
  referredOn: IsoDate;
  status: DebtStatus;
  waitingFor: WaitingFor;
}

export interface StoredDebt extends DebtSummary, Address {
  phone: string;
  employer: string;
  lastChargeDate: IsoDate | null;
  interestRate: string;
  judgmentNumber: string;
  sealed: Buffer;
  fileId: number | null;
  fileLine: number | null;
}

const SUMMARY = sql`
  id, client_number as "clientNumber", debtor_number as "debtorNumber", generation,
  last_name as "lastName", first_name as "firstName", middle_name as "middleName",
  referred_on as "referredOn", status, waiting_for as "waitingFor"`;

export async function readDebts(
  db: Queryable,
  ids: readonly string[],
): Promise<Map<string, StoredDebt>> {
  const rows = await db.rows<StoredDebt>(sql`
    select ${SUMMARY}, address1, address2, city, state, zip, phone, employer,
      last_charge_date as "lastChargeDate", interest_rate as "interestRate",
      judgment_number as "judgmentNumber", sealed, file_id as "fileId", file_line as "fileLine"
    from debts where id = any(${ids})`);
  return new Map(rows.map((row) => [row.id, row]));
}

export interface DebtFilter {
  status?: DebtStatus;
  clientNumber?: string;
  debtorNumber?: string;
  /** Any of: our id, a debtor number, a phone number, or words that each begin a word of the name. */
  search?: { ids: string[]; debtorNumbers: string[]; phones: string[]; words: string[] };
  afterId?: string;
  limit: number;
}

/** So many names begin with fewer letters that the index of words is not worth asking. */
const NARROW_FROM_LETTERS = 3;
/** Each match costs a read of its row. With this many, a page of them is sooner found in id order. */
const COMMON_FROM_MATCHES = 1_000;

async function matching(db: Queryable, search: NonNullable<DebtFilter['search']>) {
  const { ids, debtorNumbers, phones, words } = search;
  const byNumber = sql`id = any(${ids}) or debtor_number = any(${debtorNumbers})
    or phone <> '' and phone collate "C" = any(${phones})`;
  // The planner takes any such pattern to be rare, and would read and sort the whole book for it.
  // It cannot see into a `case`, so it goes through the debts in order, and stops at a full page.
  const rowByRow = sql`case
    when ${byNumber} or ' ' || search_name like all(${words.map((word) => `% ${word}%`)}) then true end`;
  if (words.length > 0 && words.every(({ length }) => length < NARROW_FROM_LETTERS))
    return rowByRow;
  // Words hold only capitals and digits, so none can be taken for an operator.
  const byName = sql`or array_to_tsvector(string_to_array(search_name, ' '))
    @@ ${words.map((word) => `${word}:*`).join(' & ')}::tsquery`;
  // Planned with a limit or an order in view, this could become a walk through the whole book.
  const found = await db.column<string>(sql`
    with matches as materialized (
      select id from debts where ${byNumber} ${words.length > 0 ? byName : sql``})
    select id from matches limit ${words.length > 0 ? COMMON_FROM_MATCHES : null}`);
  const isCommon = words.length > 0 && found.length === COMMON_FROM_MATCHES;
  return isCommon ? rowByRow : sql`id = any(${found})`;
}

export async function listDebts(
  db: Queryable,
  filter: DebtFilter,
): Promise<(DebtSummary & { balance: Money })[]> {
  const matches = filter.search && (await matching(db, filter.search));
  return db.rows(sql`
    select page.*,
      (select sum(interest + principal + other) from ledger where debt_id = page.id) as balance
    from (
      select ${SUMMARY} from debts
      where true
        ${andIf(filter.status, sql`status = ${filter.status}`)}
        ${andIf(filter.clientNumber, sql`client_number = ${filter.clientNumber}`)}
        ${andIf(filter.debtorNumber, sql`debtor_number = ${filter.debtorNumber}`)}
        ${matches ? sql`and ${matches}` : sql``}
        ${andIf(filter.afterId, sql`id > ${filter.afterId}`)}
      order by id limit ${filter.limit}) as page
    order by id`);
}

export async function updateDetails(
  db: Queryable,
  id: string,
  details: DebtorName & Address & { searchName: string },
): Promise<void> {
  await db.run(sql`
    update debts set last_name = ${details.lastName}, first_name = ${details.firstName},
      middle_name = ${details.middleName}, search_name = ${details.searchName},
      address1 = ${details.address1}, address2 = ${details.address2}, city = ${details.city},
      state = ${details.state}, zip = ${details.zip}
    where id = ${id}`);
}

/** A status worked out from fewer facts than the one already there is dropped. */
export async function writeStatus(db: Queryable, id: string, seq: number, report: StatusReport) {
  await db.run(sql`
    update debts set status = ${report.status}, waiting_for = ${report.waitingFor},
      due_on = ${report.dueOn}, standing_seq = ${seq}
    where id = ${id} and standing_seq <= ${seq}`);
}

export function debtsDueBy(db: Queryable, date: IsoDate): Promise<string[]> {
  return db.column<string>(sql`select id from debts where due_on <= ${date}`);
}

export interface InventoryRow {
  id: string;
  debtorNumber: string;
  clientNumber: string;
  balance: Money;
}

/**
 * Of a row of `debts`. An entry may be dated before those posted ahead of it, and so be booked as a
 * credit though on its own day it lowered the balance. The credit is therefore counted too.
 */
export const balanceAtEndOf = (date: IsoDate) => sql`(
  select greatest(sum(interest + principal + other + debtor_credit), 0.00) from ledger
  where debt_id = debts.id and date <= ${date})`;

/** Each debt's balance at the end of `date`, and whether it had been handed back by then. */
export function inventoryPage(
  db: Queryable,
  date: IsoDate,
  { afterId, limit }: { afterId: string; limit: number },
): Promise<(InventoryRow & { handedBack: boolean })[]> {
  return db.rows(sql`
    select id, debtor_number as "debtorNumber", client_number as "clientNumber",
      ${balanceAtEndOf(date)} as balance,
      exists (select from facts
        where debt_id = debts.id and key = 'handed-back' and date <= ${date}) as "handedBack"
    from debts where id > ${afterId} and referred_on <= ${date}
    order by id limit ${limit}`);
}

/** Of a row of `debts`. One that had ended may have had news since it last said so. */
export const MAY_BE_OPEN = sql`(
  waiting_for <> 'nothing'
  or exists (select from facts where facts.debt_id = debts.id and seq > standing_seq))`;

export function countReferredBy(db: Queryable, date: IsoDate): Promise<number> {
  return db.value(sql`select count(*) from debts where referred_on <= ${date}`);
}
