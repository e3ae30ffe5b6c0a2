import type { Day, Moment } from '../calendar.ts';
import { totalCents, type Cents } from '../cents.ts';
import type { State } from '../state.ts';
import type { CardProfile } from './test-cards.ts';

/** A token. Not even the sandbox keeps a card's number or security code. */
export interface Card extends CardProfile {
  id: string;
  /** The same for every token of one card number. */
  fingerprint: string;
  maskedNumber: string;
  expiresYYMM: string;
  firstName: string;
  lastName: string;
  address1: string;
  zipCode: string;
}

export type CardStatus =
  'COMPLETED' | 'ERROR' | 'UNKNOWN' | 'UNKNOWN-COMPLETE' | 'UNKNOWN-FAILED' | 'UNKNOWN-ERROR';

export interface Decision {
  status: CardStatus;
  networkResponse: string;
  errorMessage?: string;
  resolvesTo?: CardStatus;
}

export interface CardTransaction extends Decision {
  id: string;
  type: 'Payment' | 'Fund' | 'Void' | 'Refund';
  /** A void or refund carries its sale's reference. */
  reference: string;
  cardId: string;
  cardFingerprint: string;
  saleId?: string;
  at: Moment;
  cents: Cents;
  /** Less than `cents` after a partial approval. */
  approvedCents: Cents;
  memo: string;
  avsResponse: string;
  securityResponse: string;
  batchOn?: Day;
  chargebackOn?: Day;
}

export function isApproved({ status }: Decision): boolean {
  return status === 'COMPLETED' || status === 'UNKNOWN-COMPLETE';
}

export function cardOf(state: State, transaction: CardTransaction): Card {
  const card = state.cards.get(transaction.cardId);
  if (!card) throw new Error(`Card transaction ${transaction.id} has no card`);
  return card;
}

/** The sale or funding that an id or a reference names. Of several, one that was not declined. */
export function findOriginal(state: State, idOrReference: string): CardTransaction | undefined {
  const byId = state.cardTransactions.get(idOrReference);
  if (byId) return state.cardTransactions.get(byId.saleId ?? byId.id);
  const originals = state.cardTransactionsByReference(idOrReference).filter((row) => !row.saleId);
  return originals.find(({ status }) => status !== 'ERROR') ?? originals.at(-1);
}

function reversalsOf(state: State, sale: CardTransaction): CardTransaction[] {
  return state.cardTransactionsByReference(sale.reference).filter((row) => row.saleId === sale.id);
}

export function unreversedCents(state: State, sale: CardTransaction): Cents {
  return sale.approvedCents - totalCents(reversalsOf(state, sale));
}

export function isVoided(state: State, sale: CardTransaction): boolean {
  return reversalsOf(state, sale).some(({ type }) => type === 'Void');
}
