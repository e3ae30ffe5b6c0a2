import type { Day, Moment } from '../calendar.ts';
import type { Cents } from '../cents.ts';
import { adjustPrefunded, prefundedCents } from '../prefunding.ts';
import type { State } from '../state.ts';
import { bankScriptFor, ROUTINGS } from './scripts.ts';

/** What a merchant asks for, by API or in a TranFusion file. */
export interface Order {
  rail: 'ach' | 'tranfusion';
  /** Empty for a refund, which has none of the merchant's. */
  reference: string;
  direction: 'debit' | 'credit';
  secCode: string;
  routing: string;
  accountNumber: string;
  checkNumber: string;
  firstName: string;
  lastName: string;
  cents: Cents;
  convenienceFeeCents: Cents;
  isSameDay: boolean;
  isMicroEntry: boolean;
  effectiveOn?: Day;
}

export interface Transfer extends Order {
  /** The API's AuthorizationId. */
  id: string;
  receivedAt: Moment;
  status: 'invalid' | 'pending' | 'voided' | 'sent' | 'returned' | 'settled' | 'lateReturned';
  isRiskDeclined?: true;
  sentAt?: Moment;
  settleOn?: Day;
  /** When its settlement date closed, whether or not it was paid. */
  listedAt?: Moment;
  comesBack?: { on: Day; code: string; addenda: string };
  cameBack?: { at: Moment; status: ReturnStatus };
  reverseOn?: Day;
  refundId?: string;
}

export const RETURN_STATUSES = { afterSettlement: 1, neverPaid: 2, noticeOfChange: 3 } as const;
type ReturnStatus = (typeof RETURN_STATUSES)[keyof typeof RETURN_STATUSES];

export type Verdict = readonly [code: number, message: string];

/** Only 1 and 120 are documented. */
export const VERDICTS = {
  validated: [1, 'Validated'],
  duplicate: [4, 'Duplicate Transaction ID'],
  invalidRouting: [8, 'Invalid routing number'],
  invalidAccount: [21, 'Invalid account'],
  notPrefunded: [120, 'Prefunded is required for SEC code'],
} as const satisfies Record<string, Verdict>;

const INVALID_FIELD_CODE = 2;
/** Past 2^53, like Presentation Manager's ids. */
const AUTHORIZATION_ID_BASE = 9_100_000_000_000_000n;
const ROUTING_WEIGHTS = [3, 7, 1, 3, 7, 1, 3, 7, 1];

export function invalidField(name: string): Verdict {
  return [INVALID_FIELD_CODE, `Missing or invalid ${name}`];
}

export function hasRoutingCheckDigit(routing: string): boolean {
  const products = ROUTING_WEIGHTS.map((weight, place) => weight * Number(routing[place]));
  return products.reduce((sum, product) => sum + product, 0) % 10 === 0;
}

export function isDuplicate(state: State, order: Order): boolean {
  if (!state.settings.get().rejectDuplicateReferences || order.reference === '') return false;
  const earlier = state.transfersByReference(`${order.rail}/${order.reference}`);
  return earlier.some(({ status }) => status !== 'invalid');
}

/** Why a well-formed order cannot go to the bank, if it cannot. */
export function objectionTo(state: State, order: Order): Verdict | undefined {
  const isCheck = order.secCode === 'IC2' || order.secCode === 'ICL';
  if (!hasRoutingCheckDigit(order.routing)) return VERDICTS.invalidRouting;
  if (order.routing === ROUTINGS.rccOnly && !isCheck) return VERDICTS.invalidRouting;
  if (bankScriptFor(order.accountNumber).refusal === 'invalid') return VERDICTS.invalidAccount;
  const isUnfunded = order.direction === 'credit' && order.cents > prefundedCents(state, 'ach');
  return isUnfunded ? VERDICTS.notPrefunded : undefined;
}

export function recordOrder(
  state: State,
  order: Order,
  status: 'pending' | 'invalid',
  now: Moment,
): Transfer {
  if (status === 'pending' && order.direction === 'credit') {
    adjustPrefunded(state, { account: 'ach', type: 'TRANSACTIONS', cents: -order.cents }, now);
  }
  const id = String(AUTHORIZATION_ID_BASE + BigInt(state.next('transfer')));
  return state.transfers.save({ ...order, id, status, receivedAt: now });
}

/** Ends a transfer that will not be paid. A credit's money goes back to the prefunded account. */
export function abandon(
  state: State,
  transfer: Transfer,
  status: 'invalid' | 'voided' | 'returned' | 'lateReturned',
  now: Moment,
): void {
  state.transfers.update(transfer, { status });
  if (transfer.direction === 'debit') return;
  const type = status === 'voided' ? 'VOIDS' : 'MANUAL';
  adjustPrefunded(state, { account: 'ach', type, cents: transfer.cents }, now);
}

export function returnedCents(transfer: Transfer): Cents {
  return transfer.cameBack?.status === RETURN_STATUSES.noticeOfChange ? 0 : transfer.cents;
}

export function wasPaid({ status }: Transfer): boolean {
  return status === 'settled' || status === 'lateReturned';
}
