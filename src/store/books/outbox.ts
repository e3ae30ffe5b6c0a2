import type { Queryable, Transaction } from '../database.ts';
import { sql } from '../sql.ts';

/** A claim that is not finished in this time is taken over. Delivering twice does no harm. */
export const LEASE = sql`interval '15 seconds'`;

export interface OutboxRow {
  debtId: string;
  /** Null only wakes the workflow. */
  afterSeq: number | null;
}

/**
 * News for a debt that is being delivered ends the lease, so that the row outlives that delivery.
 * Rows are taken in one order, because a waking holds no lock on its debts.
 */
export async function queueDeliveries(
  db: Queryable,
  rows: readonly OutboxRow[],
  { urgent }: { urgent: boolean },
): Promise<void> {
  if (rows.length === 0) return;
  await db.run(sql`
    insert into outbox (debt_id, after_seq, urgent)
    select *, ${urgent}
    from unnest(${rows.map((r) => r.debtId)}::text[], ${rows.map((r) => r.afterSeq)}::int[])
    order by 1
    on conflict (debt_id) do update set
      after_seq = least(outbox.after_seq, excluded.after_seq),
      urgent = outbox.urgent or excluded.urgent,
      available_at = least(outbox.available_at, now()),
      lease = null`);
}

/** For debts made in this transaction, which nobody else can have news of. */
export function queueFirstDeliveries(
  trx: Transaction,
  debtIds: readonly string[],
  { urgent }: { urgent: boolean },
): Promise<void> {
  return trx.copy(
    'outbox (debt_id, after_seq, urgent)',
    debtIds.map((debtId) => [debtId, 0, urgent]),
  );
}

/** Wakes each debt's workflow, or starts it again from its facts if it is not running. */
export function wakeDebts(
  db: Queryable,
  debtIds: readonly string[],
  priority: { urgent: boolean },
): Promise<void> {
  const rows = [...new Set(debtIds)].map((debtId) => ({ debtId, afterSeq: null }));
  return queueDeliveries(db, rows, priority);
}

export interface Claimed extends OutboxRow {
  clientNumber: string;
  debtorNumber: string;
  generation: number;
  status: string;
  /** The last fact that its status takes into account. */
  standingSeq: number;
  lastSeq: number;
}

export function claimDeliveries(
  db: Queryable,
  { urgent, lease, limit }: { urgent: boolean; lease: string; limit: number },
): Promise<Claimed[]> {
  return db.rows(sql`
    with claimed as (
      update outbox set lease = ${lease}, available_at = now() + ${LEASE}
      where debt_id = any(array(
        select debt_id from outbox where urgent = ${urgent} and available_at <= now()
        order by available_at limit ${limit} for update skip locked))
      returning debt_id, after_seq)
    select debt_id as "debtId", after_seq as "afterSeq", client_number as "clientNumber",
      debtor_number as "debtorNumber", generation, status, standing_seq as "standingSeq",
      (select max(seq) from facts where facts.debt_id = debts.id) as "lastSeq"
    from claimed join debts on debts.id = claimed.debt_id`);
}

/**
 * Drops rows that were delivered whole, and moves the others past what was sent. A locked row is
 * skipped: whoever holds it is adding news, and has made it available again.
 */
export async function finishDeliveries(
  db: Queryable,
  lease: string,
  sent: readonly { debtId: string; throughSeq: number; whole: boolean }[],
): Promise<void> {
  if (sent.length === 0) return;
  await db.run(sql`
    with sent as (
      select debt_id, through_seq, whole and lease is not distinct from ${lease} as done
      from unnest(${sent.map((s) => s.debtId)}::text[], ${sent.map((s) => s.throughSeq)}::int[],
        ${sent.map((s) => s.whole)}::boolean[]) as given (debt_id, through_seq, whole)
      join outbox using (debt_id)
      for update of outbox skip locked),
    dropped as (delete from outbox using sent where outbox.debt_id = sent.debt_id and done)
    update outbox set after_seq = greatest(after_seq, through_seq), available_at = now()
    from sent where outbox.debt_id = sent.debt_id and not done`);
}

/** After a failure, tries again shortly rather than when the lease runs out. */
export async function releaseDeliveries(db: Queryable, lease: string, debtIds: readonly string[]) {
  if (debtIds.length === 0) return;
  await db.run(sql`
    update outbox set available_at = now() + interval '1 second'
    where debt_id = any(array(
      select debt_id from outbox where debt_id = any(${debtIds}) and lease = ${lease}
      for update skip locked))`);
}
