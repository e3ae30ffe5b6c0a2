// Bringing the results' sums up to date. One transaction at a time does it, under the `results` lock.
import type { IsoDate } from '../../domain/books/dates.ts';
import type { FactBody } from '../../domain/lifecycle/facts.ts';
import type { Kept, SignedFact, Tally } from '../../domain/lifecycle/tallies.ts';
import { SIZE_FLOORS, SIZES } from '../../domain/results/recovery.ts';
import type { Queryable, Transaction } from '../database.ts';
import { json, sql } from '../sql.ts';

const TURN = { statements: 500, ids: 10_000 };

/** A large file goes first. One that is stuck does not hold the results up for long. */
export function isTimeToCount(db: Queryable): Promise<boolean> {
  return db.value(sql`
    select exists (select from result_queue) and not exists (
      select from files where status = 'posting' and created_at > now() - interval '10 minutes')`);
}

/** Takes a turn's worth from the queue, and never less than one statement's. */
export async function takeUncounted(trx: Transaction) {
  const rows = await trx.rows<{ entryIds: string[]; debtIds: string[] }>(sql`
    delete from result_queue where id in (
      select id from (
        select id, sum(size) over (order by id) - size as ahead
        from (
          select id, cardinality(entry_ids) + cardinality(debt_ids) as size from result_queue
          order by id limit ${TURN.statements}) as oldest) as sized
      where ahead < ${TURN.ids})
    returning entry_ids::text[] as "entryIds", debt_ids as "debtIds"`);
  return {
    entryIds: rows.flatMap(({ entryIds }) => entryIds),
    debtIds: [...new Set(rows.flatMap(({ debtIds }) => debtIds))],
  };
}

/** By how much an entry raises what the debtor owes, net of any credit. */
const OWED = sql`(interest + principal + other + debtor_credit)`;

/** The entries' commission must have been assessed. */
export async function countEntries(trx: Transaction, entryIds: readonly string[]): Promise<void> {
  await trx.run(sql`
    insert into result_recoveries as old
    select coalesce(client_number, ''), coalesce(size, ''), coalesce(referred_in, ''),
      coalesce(month, ''), count(*) filter (where kind = 'referral'),
      coalesce(sum(owed) filter (where kind = 'referral'), 0.00),
      coalesce(sum(owed) filter (where kind = 'adjustment'), 0.00),
      coalesce(-sum(owed) filter (where kind not in ('referral', 'adjustment', 'forgiveness')), 0.00),
      coalesce(-sum(owed) filter (where kind = 'forgiveness'), 0.00)
    from (
      select kind, ${OWED} as owed, debt.*, to_char(date, 'YYYY-MM') as month,
        (${SIZES}::text[])[1 + width_bucket(
          (select -sum(referred) from ledger as opening
            where opening.debt_id = entry.debt_id and opening.kind = 'referral'),
          ${SIZE_FLOORS}::numeric[])] as size
      from ledger as entry, lateral (
        select client_number, to_char(referred_on, 'YYYY-MM') as referred_in
        from debts where debts.id = entry.debt_id offset 0) as debt
      where entry.id = any(${entryIds}::bigint[]) offset 0) as entries
    group by cube (client_number, size, (referred_in, month))
    having count(*) > 0
    on conflict (client_number, size, referred_in, month) do update set
      debts = old.debts + excluded.debts, referred = old.referred + excluded.referred,
      adjusted = old.adjusted + excluded.adjusted, recovered = old.recovered + excluded.recovered,
      forgiven = old.forgiven + excluded.forgiven`);
  await trx.run(sql`
    insert into result_rails as old
    select rail, coalesce(sum(gross) filter (where kind = 'receipt'), 0.00),
      coalesce(-sum(gross) filter (where kind = 'reversal'), 0.00),
      coalesce(-sum(gross) filter (where kind = 'refund'), 0.00),
      sum(fees), -sum(convenience_fees),
      coalesce(sum((select commission from ccu_entries where entry_id = ledger.id)), 0.00)
    from ledger where id = any(${entryIds}::bigint[]) and kind <> 'referral'
    group by rail
    on conflict (rail) do update set
      collected = old.collected + excluded.collected, returned = old.returned + excluded.returned,
      refunded = old.refunded + excluded.refunded, fees = old.fees + excluded.fees,
      convenience_fees = old.convenience_fees + excluded.convenience_fees,
      commission = old.commission + excluded.commission`);
}

/** Each debt's facts, and what it has kept of each receipt. */
export async function readStories(db: Queryable, debtIds: readonly string[]) {
  const stories = new Map(
    debtIds.map((id) => [id, { facts: [] as SignedFact[], receipts: [] as Kept[] }]),
  );
  type Row = { debtId: string; seq: number; date: IsoDate; body: FactBody; byDebtor: boolean };
  const facts = await db.rows<Row>(sql`
    select debt_id as "debtId", seq, date, body, actor like 'debtor:%' as "byDebtor"
    from facts where debt_id = any(${debtIds}) order by seq`);
  for (const { debtId, body, ...rest } of facts)
    stories.get(debtId)?.facts.push({ ...body, ...rest });
  const receipts = await db.rows<Kept & { debtId: string }>(sql`
    select debt_id as "debtId", min(date) as date, -sum(${OWED}) as amount,
      (array_agg(reference order by id))[1] as reference
    from ledger where debt_id = any(${debtIds}) and kind in ('receipt', 'reversal', 'move')
    group by debt_id, coalesce(refers_to, key) having sum(${OWED}) < 0`);
  for (const { debtId, ...kept } of receipts) stories.get(debtId)?.receipts.push(kept);
  return stories;
}

export interface Share {
  debtId: string;
  tallies: Tally[];
}

/** Takes each debt's last share out of the totals, and puts this one in. */
export async function replaceShares(trx: Transaction, shares: readonly Share[]): Promise<void> {
  const before = await trx.column<Tally[]>(sql`
    delete from result_shares where debt_id = any(${shares.map(({ debtId }) => debtId)})
    returning tallies`);
  const after = shares.filter(({ tallies }) => tallies.length > 0);
  await trx.copy(
    'result_shares (debt_id, tallies)',
    after.map(({ debtId, tallies }) => [debtId, JSON.stringify(tallies)]),
  );
  const changes = [
    ...before.flat().map((tally) => ({ ...tally, sign: -1 })),
    ...after.flatMap(({ tallies }) => tallies).map((tally) => ({ ...tally, sign: 1 })),
  ];
  await trx.run(sql`
    insert into result_tallies as old
    select measure, of, sum(sign * count), sum(sign * amount)
    from jsonb_to_recordset(${json(changes)})
      as change (measure text, of text, count integer, amount numeric, sign integer)
    group by measure, of
    on conflict (measure, of) do update
      set count = old.count + excluded.count, amount = old.amount + excluded.amount`);
}

export function isBehind(db: Queryable): Promise<boolean> {
  return db.value(sql`
    select exists (select from result_queue where queued_at < now() - interval '2 seconds')`);
}
