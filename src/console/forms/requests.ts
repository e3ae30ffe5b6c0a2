// Requests that the API's routes keep to themselves, put together here from the same fields.
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { actorOf } from '../../api/access.ts';
import { asAttachment } from '../../api/download.ts';
import { note, requiredText } from '../../api/fields.ts';
import { date, money } from '../../api/schemas.ts';
import type { IsoDate } from '../../domain/dates.ts';
import { HAND_BACK_REASONS, HOLD_KINDS } from '../../domain/holds.ts';
import { Refusal } from '../../domain/refusal.ts';
import { noticeLettersFile, noticeLettersFileName } from '../../formats/notice-letters.ts';
import {
  reconciliationFileName,
  reconciliationWorkbook,
} from '../../formats/reconciliation-report.ts';
import type { Adjustment } from '../../office/holds/adjust-balance.ts';
import { wholeNoticeQueue } from '../../office/notices/queue.ts';
import type { Office } from '../../office/office.ts';
import { recordAudit } from '../../store/audit.ts';
import type { Queryable } from '../../store/database.ts';
import { findReconciliation } from '../../store/reconciliations.ts';

export const hold = z.strictObject({ kind: z.enum(HOLD_KINDS), note });
export const recall = z.strictObject({ reason: z.enum(HAND_BACK_REASONS), note });
export const adjustment = z.strictObject({
  change: money.optional(),
  newBalance: money.optional(),
  note,
});
export const sentNotices = z.strictObject({
  sentOn: date.optional(),
  ids: z.array(requiredText(20)),
});
export const madeDeposit = z.strictObject({ date, bankReference: requiredText(100) });
export const month = z
  .string()
  .regex(/^[1-9]\d{3}-(0[1-9]|1[0-2])$/, 'Expected a month as YYYY-MM');

export function adjustmentOf({ change, newBalance }: z.output<typeof adjustment>): Adjustment {
  if (change !== undefined && newBalance === undefined) return { change };
  if (newBalance !== undefined && change === undefined) return { newBalance };
  throw new Refusal('invalid', 'one-figure', 'Give either change or newBalance.', 'change');
}

export async function requireReconciliation(db: Queryable, day: IsoDate) {
  const found = await findReconciliation(db, day);
  if (found) return found;
  throw new Refusal('not-found', 'not-reconciled', 'That day has not been reconciled yet.');
}

export async function sendDayReport(
  db: Queryable,
  request: FastifyRequest,
  reply: FastifyReply,
  date: IsoDate,
) {
  const day = await requireReconciliation(db, date);
  const actor = actorOf(request).name;
  await recordAudit(db, { actor, action: 'reconciliation.download', subject: `day:${day.date}` });
  return asAttachment(reply, reconciliationFileName(day.date)).send(reconciliationWorkbook(day));
}

export async function sendNoticeExport(
  office: Office,
  request: FastifyRequest,
  reply: FastifyReply,
) {
  const actor = actorOf(request).name;
  await recordAudit(office.db, { actor, action: 'notice.export', subject: 'notices' });
  const { today } = await office.clock.read();
  return asAttachment(reply, noticeLettersFileName(today)).send(
    noticeLettersFile(wholeNoticeQueue(office)),
  );
}
