import { addDays, dayOf, parseMoment, type Day, type Moment } from '../calendar.ts';
import { parseCents } from '../cents.ts';
import {
  digits,
  filled,
  isAmount,
  isBoolean,
  isState,
  oneOf,
  upTo,
  type FieldRule,
} from '../field-rules.ts';
import type { Fields } from '../http/operation.ts';
import type { Order } from './transfers.ts';

const MAX_FUTURE_DAYS = 30;
const SEC_CODES = ['ARC', 'BOC', 'CCD', 'POP', 'PPD', 'RCK', 'TEL', 'WEB', 'IC2', 'ICL', 'RTP'];
const PERSONAL = ['Personal Checking', 'Personal Saving'];
const BUSINESS = ['Business Checking', 'Business Saving'];

type Requirement = (fields: Fields) => boolean;
const always: Requirement = () => true;
const forSec =
  (...codes: string[]): Requirement =>
  (fields) =>
    codes.includes(fields('SecCode'));
const isBusiness: Requirement = (fields) => BUSINESS.includes(fields('AccountType'));
const needsLastName: Requirement = (fields) =>
  isBusiness(fields) ? fields('CompanyName') === '' : !forSec('ARC', 'BOC', 'POP')(fields);
const needsFirstName: Requirement = (fields) =>
  forSec('IC2')(fields) || (forSec('RTP')(fields) && !isBusiness(fields));

const isName: FieldRule = (text) => text.length >= 2 && text.length <= 50;
const isDate: FieldRule = (text) => parseDay(text) !== undefined;
const isBase64: FieldRule = (text) => /^[A-Za-z0-9+/]+={0,2}$/.test(text);

/** Each field, its form, and when it is required. */
const LAYOUT: readonly (readonly [string, FieldRule, Requirement?])[] = [
  ['UniqueTranId', filled(50), always],
  ['Routing', digits(9), always],
  ['AccountNumber', digits(3, 17), always],
  ['SecCode', oneOf(...SEC_CODES), always],
  ['CheckNumber', digits(1, 16), forSec('ARC', 'BOC', 'ICL', 'POP', 'RCK')],
  ['CheckAmount', isAmount, always],
  ['AccountType', oneOf(...PERSONAL, ...BUSINESS), always],
  ['LastName', isName, needsLastName],
  ['FirstName', upTo(50), needsFirstName],
  ['CompanyName', isName],
  ['Address1', upTo(50), forSec('ARC', 'BOC', 'POP', 'RCK')],
  ['Address2', upTo(50)],
  ['City', upTo(30), forSec('IC2', 'POP')],
  ['State', isState, forSec('IC2', 'POP')],
  ['Zip', (text) => /^\d{5}(-?\d{4})?$/.test(text), forSec('IC2')],
  ['Phone', digits(10)],
  ['CheckDate', isDate],
  ...[1, 2, 3, 4, 5, 6].map((number) => [`Opt${number}`, upTo(100)] as const),
  ['OriginalTranId', upTo(50)],
  ['MicrData', upTo(30), forSec('BOC', 'ICL')],
  ['WebType', oneOf('S', 'R'), forSec('WEB')],
  ['OrigSecCode', oneOf(...SEC_CODES), forSec('RCK')],
  ['ImageF', isBase64, forSec('BOC', 'ICL')],
  ['ImageB', isBase64, forSec('BOC', 'ICL')],
  ['customDescriptor', upTo(10)],
  ['IsSameDay', isBoolean],
  ['FutureDate', isDate],
  ['MicroEntry', isBoolean],
  ['ConvenienceFee', isBoolean],
  ['ConvenienceFeeAmount', isAmount],
];

export function readOrder(fields: Fields, direction: Order['direction']): Order {
  const cents = parseCents(fields('CheckAmount')) ?? 0;
  return {
    rail: 'ach',
    reference: fields('UniqueTranId'),
    direction,
    secCode: fields('SecCode'),
    routing: fields('Routing'),
    accountNumber: fields('AccountNumber'),
    checkNumber: fields('CheckNumber'),
    firstName: fields('FirstName'),
    lastName: fields('LastName') || fields('CompanyName'),
    cents,
    convenienceFeeCents: parseCents(fields('ConvenienceFeeAmount')) ?? 0,
    isSameDay: fields('IsSameDay') === 'true',
    isMicroEntry: fields('MicroEntry') === 'true' && cents < 100,
    effectiveOn: parseDay(fields('FutureDate')),
  };
}

export function firstBadField(fields: Fields, order: Order, now: Moment): string | undefined {
  const broken = LAYOUT.find(([name, isValid, isRequired]) =>
    fields(name) === '' ? isRequired?.(fields) : !isValid(fields(name)),
  );
  if (broken) return broken[0];
  if (order.secCode === 'POP' && isBusiness(fields)) return 'AccountType';
  if (order.secCode === 'RTP' && order.direction === 'debit') return 'SecCode';
  if (forSec('IC2', 'ICL')(fields) && order.direction === 'credit') return 'SecCode';
  const isTooFar = order.effectiveOn && order.effectiveOn > addDays(dayOf(now), MAX_FUTURE_DAYS);
  return isTooFar ? 'FutureDate' : undefined;
}

function parseDay(text: string): Day | undefined {
  const moment = parseMoment(text, ['MM-dd-yyyy', 'yyyy-MM-dd']);
  return moment && dayOf(moment);
}
