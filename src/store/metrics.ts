import type { Queryable } from './database.ts';
import { sql } from './sql.ts';

// Each of these reads only work that is outstanding, so its cost does not grow with the book.

export interface LaneBacklog {
  lane: 'urgent' | 'bulk' | 'starts';
  waiting: number;
  lagSeconds: number;
}

export function outboxBacklog(db: Queryable): Promise<LaneBacklog[]> {
  return db.rows(sql`
    with deliveries as (
      select urgent, count(*) as waiting, min(queued_at) as oldest from outbox group by urgent),
    lanes as (
      select lane, waiting, oldest
      from (values ('urgent', true), ('bulk', false)) as names (lane, urgent)
      left join deliveries using (urgent)
      union all
      select 'starts', count(*), min(queued_at) from workflow_starts)
    select lane, coalesce(waiting, 0) as waiting,
      greatest(extract(epoch from now() - oldest), 0)::float8 as "lagSeconds"
    from lanes`);
}

export async function openExceptionCounts(db: Queryable): Promise<Map<string, number>> {
  const rows = await db.rows<{ kind: string; count: number }>(sql`
    select kind, count(*) from exceptions where status = 'open' group by kind`);
  return new Map(rows.map(({ kind, count }) => [kind, count]));
}
