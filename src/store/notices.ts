import type { IsoDate } from '../domain/dates.ts';
import type { NoticeKind } from '../domain/notices.ts';
import type { Queryable } from './database.ts';
import { sql } from './sql.ts';

export async function insertNotice(
  db: Queryable,
  notice: { id: string; debtId: string; paymentId: string; kind: NoticeKind; queuedOn: IsoDate },
): Promise<void> {
  await db.run(sql`
    insert into notices (id, debt_id, payment_id, kind, queued_on)
    values (${notice.id}, ${notice.debtId}, ${notice.paymentId}, ${notice.kind}, ${notice.queuedOn})`);
}
