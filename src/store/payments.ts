import type { IsoDate } from '../domain/dates.ts';
import type { PaymentTerms } from '../domain/payment.ts';
import type { Queryable } from './database.ts';
import { sql } from './sql.ts';

export async function insertPayment(db: Queryable, debtId: string, terms: PaymentTerms) {
  await db.run(sql`
    insert into payments (id, debt_id, authorization_id, plan_id, rail, amount)
    values (${terms.id}, ${debtId}, ${terms.authorizationId}, ${terms.instalment?.planId},
      ${terms.rail}, ${terms.amount})`);
}

export async function insertAttempt(
  db: Queryable,
  attempt: { reference: string; paymentId: string; committedOn: IsoDate },
): Promise<void> {
  await db.run(sql`
    insert into payment_attempts (reference, payment_id, committed_on)
    values (${attempt.reference}, ${attempt.paymentId}, ${attempt.committedOn})`);
}
