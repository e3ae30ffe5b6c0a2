import { formatMoment, type Moment } from '../calendar.ts';
import type { Cents } from '../cents.ts';
import type { State } from '../state.ts';
import type { Card, Decision } from './records.ts';
import { CARD_SCRIPTS, cardScriptFor } from './scripts.ts';

export const TEST_DELAY_MS = 30_000;

const ACCEL_CODES: Record<string, string> = { '00': '000', '05': '100', '54': '101', ZZ: '999' };
const AVS_FAILURES: Record<string, string> = { '99990': 'U', '99991': 'R' };
const UNKNOWN: Decision = { status: 'UNKNOWN', networkResponse: '' };
const APPROVED: Decision = { status: 'COMPLETED', networkResponse: '00' };

/** The spec's error test data, by amount in cents. */
const TEST_AMOUNTS = new Map<Cents, Decision>([
  [1, decline('ZZ', 'Transaction Error')],
  [2, UNKNOWN],
  [3, APPROVED],
  [4, { ...UNKNOWN, resolvesTo: 'COMPLETED' }],
]);

export interface Screening {
  avsResponse: string;
  securityResponse: string;
  passes: boolean;
}

/** The spec's AVS test data. */
export function screen({ zipCode, address1 }: Card, securityCode: string): Screening {
  const hasAddress = address1 !== '' && address1 !== '999 Bad';
  const mismatch = zipCode === '99992' ? (hasAddress ? 'A' : 'N') : AVS_FAILURES[zipCode];
  const checkedCode = zipCode in AVS_FAILURES ? '' : securityCode;
  const isCodeWrong = checkedCode === '999';
  return {
    avsResponse: mismatch ?? (zipCode && (hasAddress ? 'Y' : 'Z')),
    securityResponse: checkedCode && (isCodeWrong ? 'N' : 'M'),
    passes: !mismatch && !isCodeWrong,
  };
}

export function isExpired(card: Card, now: Moment): boolean {
  return card.expiresYYMM < formatMoment(now, 'yyMM');
}

export function isBlocked(state: State, card: Card): boolean {
  const { declineCategory1, stopPayment } = CARD_SCRIPTS;
  const codes: string[] = [declineCategory1.decline.code, stopPayment.decline.code];
  const earlier = state.cardTransactionsOnCard(card.fingerprint);
  return earlier.some(({ networkResponse }) => codes.includes(networkResponse));
}

export function decide(
  state: State,
  request: { card: Card; cents: Cents; screening: Screening; isSale: boolean },
  now: Moment,
): Decision {
  const { card, cents, screening, isSale } = request;
  const forTestAmount = TEST_AMOUNTS.get(cents);
  if (forTestAmount) return forTestAmount;
  if (isExpired(card, now)) return decline('54', 'Expired card');
  if (!screening.passes) return decline('05', 'Do not honor');

  const script = cardScriptFor(card.maskedNumber);
  const isSpent = script.decline?.once && state.cardTransactionsOnCard(card.fingerprint).length > 0;
  if (script.decline && !isSpent) return decline(script.decline.code, script.decline.description);
  if (script.resolvesTo) return { ...UNKNOWN, resolvesTo: script.resolvesTo };
  return script.approvesHalf && isSale ? { ...APPROVED, networkResponse: '10' } : APPROVED;
}

/** Accel has three-digit codes of its own. */
export function codeOnNetwork(card: Card, isoCode: string): string {
  return card.network === 'Accel' ? (ACCEL_CODES[isoCode] ?? isoCode) : isoCode;
}

function decline(networkResponse: string, errorMessage: string): Decision {
  return { status: 'ERROR', networkResponse, errorMessage };
}
