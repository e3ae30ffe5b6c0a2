import type { Entry } from '../entries.ts';
import type { CardStatus } from './records.ts';

interface ActivityRule {
  type: 'Credit' | 'Debit';
  /** A credit of anything but gross undoes an earlier debit of that kind. */
  books: Entry['kind'];
  /** The status that the transaction has from then on. */
  corrects?: CardStatus;
}

const RULES = {
  PaymentSettlement: { type: 'Credit', books: 'gross' },
  InterchangeSale: { type: 'Debit', books: 'fee' },
  Chargeback: { type: 'Debit', books: 'reversal' },
  Refund: { type: 'Debit', books: 'refund' },
  Return: { type: 'Credit', books: 'refund' },
  Representment: { type: 'Credit', books: 'reversal' },
  ChargebackReversal: { type: 'Credit', books: 'reversal' },
  SaleToApproved: { type: 'Credit', books: 'gross', corrects: 'COMPLETED' },
  SaleToUnapproved: { type: 'Debit', books: 'reversal', corrects: 'ERROR' },
  FundToApproved: { type: 'Debit', books: 'refund', corrects: 'COMPLETED' },
  FundToUnapproved: { type: 'Credit', books: 'refund', corrects: 'ERROR' },
  InterchangeReversal: { type: 'Debit', books: 'fee' },
  ReversalToApproved: { type: 'Debit', books: 'refund' },
  ReversalToUnapproved: { type: 'Credit', books: 'refund' },
} as const satisfies Record<string, ActivityRule>;

export type Activity = keyof typeof RULES;
export const ACTIVITIES: Record<Activity, ActivityRule> = RULES;

/** The settlement activity that moves each exception type's money. */
export const EXCEPTIONS = {
  Chargeback: 'Chargeback',
  'Documentation Received': null,
  Representment: 'Representment',
  'Chargeback Reversal': 'ChargebackReversal',
  '2nd Chargeback': 'Chargeback',
  'Representment - Other': 'Representment',
  'Chargeback - Other': 'Chargeback',
  'Chargeback Reversal - Other': 'ChargebackReversal',
} as const satisfies Record<string, Activity | null>;

export type ExceptionType = keyof typeof EXCEPTIONS;
