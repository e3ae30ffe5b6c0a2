import { chargebackEffect, settlementActivityPolicy } from '../../domain/card-activity.ts';
import { Money } from '../../domain/money.ts';
import { isUnanswered } from '../../domain/payment-status.ts';
import type { CardActivity, CardChargeback, CardSettlement } from '../../gateways/card-client.ts';
import { readAttempts } from '../../store/payments.ts';
import type { Office, Work } from '../office.ts';
import { answerOfCardStatus, recordAnswer } from './answers.ts';
import { lockAttempts } from './attempts.ts';
import { postCardRows, type ReportedRow } from './card-rows.ts';
import { daysOf, postInBatches, type Period } from './report-days.ts';
import { recordVoid, undoesSale } from './void.ts';

/** The transactions query only fills in answers that we missed. */
async function postTransactions(work: Work, rows: readonly CardActivity[]): Promise<void> {
  const references = rows.flatMap(({ uniqueRef }) => uniqueRef ?? []);
  const stored = [...(await readAttempts(work.trx, references)).values()];
  for (const known of await lockAttempts(work, stored)) {
    if (known.rail !== 'card') continue;
    const own = rows.filter(({ uniqueRef }) => uniqueRef === known.reference);
    const sales = own.filter(({ transactionType }) => transactionType === 'payment');
    const sale = sales.find(({ status }) => status !== 'declined') ?? sales[0];
    if (sale && isUnanswered(known.attempt)) {
      await recordAnswer(work, known, answerOfCardStatus(sale));
    }
    // We void only on the day of the sale. What undoes it later is a refund.
    const sameDay = own.filter(({ transactionDate }) => transactionDate === known.committedOn);
    if (known.voidAsked && sameDay.some(undoesSale)) await recordVoid(work, known);
  }
}

/** A settlement row has no id, so one is made of its content and its count among equal rows. */
async function* settlementRows(rows: AsyncIterable<CardSettlement>): AsyncGenerator<ReportedRow> {
  const counts = new Map<string, number>();
  for await (const row of rows) {
    const { settlementId, transactionId, uniqueRef, settlementActivity: activity } = row;
    const total = Money.abs(row.settlementAmount);
    const content = [settlementId, transactionId ?? uniqueRef, activity, total].join(':');
    const count = (counts.get(content) ?? 0) + 1;
    counts.set(content, count);
    const effect = settlementActivityPolicy(activity)?.effect;
    // A refund may be reported under an id of its own.
    const isRefund = effect === 'refund-paid' || effect === 'refund-undone';
    yield {
      ...{ key: `${content}:${count}`, source: 'settlements', activity, effect },
      reference: uniqueRef,
      processorId: isRefund && uniqueRef ? undefined : transactionId,
      amount: row.settlementType === 'debit' ? Money.negate(total) : total,
      date: row.settlementDate,
    };
  }
}

function chargebackRow(row: CardChargeback): ReportedRow {
  const effect = chargebackEffect(row.exceptionType);
  const total = Money.abs(row.exceptionAmount ?? Money.ZERO);
  return {
    ...{ key: row.chargebackId, source: 'chargebacks', activity: row.exceptionType, effect },
    reference: row.uniqueRef,
    processorId: row.transactionId,
    amount: effect === 'charged-back' ? Money.negate(total) : total,
    date: row.exceptionDate,
  };
}

/**
 * Posts what the Card API reports for these days. Safe to repeat. Throws a GatewayError if Payliance
 * does not answer.
 */
export async function syncCard(office: Office, period: Period): Promise<void> {
  const { card } = office;
  for (const day of daysOf(period, (await office.clock.read()).today)) {
    await postInBatches(office, card.queryTransactions(day), postTransactions);
    await postInBatches(office, settlementRows(card.querySettlements(day)), postCardRows);
    await postInBatches(office, card.queryChargebacks(day), (work, batch) =>
      postCardRows(work, batch.map(chargebackRow)),
    );
  }
}
