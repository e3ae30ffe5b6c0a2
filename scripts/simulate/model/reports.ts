// All that the world ever tells the office. Amounts are whole cents.
import type { Day } from './calendar.ts';

export type PmStop = 'collected-in-full' | 'ineligible-return' | 'max-nsf' | 'pulled' | 'unknown';
export type PullResult = 'Success' | 'NotFound' | 'AlreadyVoided';

export type PmNews =
  | { kind: 'validated' | 'invalid' | 'qualified' | 'not-qualified' }
  | { kind: 'pull-result'; pullNumber: number; result: PullResult }
  | { kind: 'check-drawn' | 'check-refused'; checkId: string; cents: number }
  | { kind: 'late-return'; checkId: string; cents: number; code: string }
  | { kind: 'stopped'; reason: PmStop; code?: string }
  | { kind: 'check-settled' | 'check-reversed'; checkId: string; cents: number; feeCents: number };
export type PmReport = PmNews & { placementId: string; on: Day };

export type DebitNews =
  | { kind: 'accepted' | 'settled' | 'charged-back' | 'chargeback-won' | 'unapproved' }
  | { kind: 'declined' | 'returned' | 'late-returned'; code: string };
export type DebitReport = DebitNews & { reference: string; on: Day };

export interface RefundReport {
  kind: 'refund-paid' | 'refund-returned';
  refundId: string;
  on: Day;
}

export type ChargeReport = PmReport | DebitReport;
export type Report = ChargeReport | RefundReport;
