import type { z } from 'zod';
import { amount, coded, date, optional, record, text } from '../payliance/answer-fields.ts';
import { redact } from '../payliance/messages.ts';
import { networkFields, statusOf } from './answers.ts';

/** The transaction that a row is about. A fee for the whole day has none. */
const original = {
  uniqueRef: optional(text),
  transactionId: optional(text),
  cardId: optional(text),
  transactionDate: optional(date),
  transactionAmount: optional(amount),
};

const transactionRow = record({
  ...original,
  ...networkFields,
  transactionDate: date,
  transactionAmount: amount,
  transactionType: coded({ PAYMENT: 'payment', FUND: 'fund', VOID: 'void', REFUND: 'refund' }),
  errorMessage: optional(text.transform((message) => redact(message))),
  batchDate: optional(date),
}).transform((row) => ({ ...row, status: statusOf(row) }));
export type CardActivity = z.output<typeof transactionRow>;
export const TRANSACTIONS = { key: 'transactions', row: transactionRow };

const settlementRow = record({
  ...original,
  /** Names the batch, not the row. */
  settlementId: text,
  /** For `settlementActivityPolicy`. */
  settlementActivity: text,
  settlementDate: date,
  /** As Payliance signs it, which its guide leaves open: take the direction from the type. */
  settlementAmount: amount,
  settlementType: coded({ DEBIT: 'debit', CREDIT: 'credit' }),
});
export type CardSettlement = z.output<typeof settlementRow>;
export const SETTLEMENTS = { key: 'settlements', row: settlementRow };

const chargebackRow = record({
  ...original,
  /** Names the row. */
  chargebackId: text,
  /** Names the dispute, and repeats through its life. */
  exceptionId: optional(text),
  /** For `chargebackEffect`. */
  exceptionType: text,
  exceptionDate: date,
  /** Negative when money leaves the agency. A step that moves none may have no amount. */
  exceptionAmount: optional(amount),
  chargebackCode: optional(text),
  chargebackReason: optional(text),
});
export type CardChargeback = z.output<typeof chargebackRow>;
export const CHARGEBACKS = { key: 'chargebacks', row: chargebackRow };
