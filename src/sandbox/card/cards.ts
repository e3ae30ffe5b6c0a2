import { createHash, randomUUID } from 'node:crypto';
import {
  digits,
  filled,
  isBoolean,
  isPositiveAmount,
  isState,
  isZip,
  optional,
  upTo,
  type FieldRule,
} from '../field-rules.ts';
import type { Fields } from '../http/operation.ts';
import type { State } from '../state.ts';
import type { Card } from './records.ts';
import { passesLuhn } from './scripts.ts';
import { testCardProfile, VISA_DEBIT } from './test-cards.ts';

type Layout = Record<string, FieldRule>;

const CARD_FIELDS: Layout = {
  cardNumber: (text) => digits(13, 19)(text) && (passesLuhn(text) || !!testCardProfile(text)),
  expirationDate: (text) => /^(0[1-9]|1[0-2])\d\d$/.test(text),
  firstName: filled(50),
  lastName: filled(50),
  address1: upTo(50),
  address2: upTo(50),
  city: upTo(50),
  state: optional(isState),
  zipCode: optional(isZip),
  phone: optional(digits(10)),
  email: upTo(250),
};
export const VERIFY_FIELDS: Layout = { securityCode: optional(digits(3, 4)), memo: upTo(50) };
export const PAYMENT_FIELDS: Layout = {
  ...VERIFY_FIELDS,
  uniqueRef: filled(20),
  amount: isPositiveAmount,
  convenienceFee: optional(isBoolean),
};

/** Finds the card of a request, or says what is wrong with it. */
export type CardSource = (state: State, fields: Fields) => Card | string;

export function complaintAbout(fields: Fields, layout: Layout): string | undefined {
  const broken = Object.entries(layout).find(([name, isValid]) => !isValid(fields(name)));
  return broken && `Missing or invalid ${broken[0]}.`;
}

export const fromToken: CardSource = (state, fields) =>
  state.cards.get(fields('cardId').toLowerCase()) ?? 'Missing or invalid cardId.';

export const fromDetails: CardSource = (state, fields) => {
  const complaint = complaintAbout(fields, CARD_FIELDS);
  if (complaint) return complaint;
  const number = fields('cardNumber');
  const expiry = fields('expirationDate');
  return state.cards.save({
    ...(testCardProfile(number) ?? VISA_DEBIT),
    id: randomUUID(),
    fingerprint: createHash('sha256').update(number).digest('base64url'),
    maskedNumber: `${number.slice(0, 6)}***${number.slice(-4)}`,
    expiresYYMM: expiry.slice(2) + expiry.slice(0, 2),
    firstName: fields('firstName'),
    lastName: fields('lastName'),
    address1: fields('address1'),
    zipCode: fields('zipCode'),
  });
};
