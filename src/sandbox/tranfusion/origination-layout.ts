import { parseCents } from '../cents.ts';
import type { Order } from '../bank/transfers.ts';
import { digits, filled, isState, oneOf, optional, upTo, type FieldRule } from '../field-rules.ts';

const SEC_CLASSES = ['PPD', 'WEB', 'TEL', 'ICL', 'BOC', 'ARC', 'POP', 'RCK'];
const NEED_CHECK_NUMBER = ['ARC', 'BOC', 'POP', 'RCK'];

/** The 29 columns in order. */
const LAYOUT = [
  ['Record Type', oneOf('5')],
  ['Unique Client ID', filled(15)],
  ['Unique Location ID', upTo(16)],
  ['Store ID', digits(1, 16)],
  ['Unique Transaction ID', filled(50)],
  ['Routing', digits(9)],
  ['Account Number', digits(1, 17)],
  ['Check Number', optional(digits(1, 15))],
  ['Check Amount', (text) => /^\d{1,5}\.\d\d$/.test(text)],
  ['Sec Class', oneOf(...SEC_CLASSES)],
  ['Transaction Code', oneOf('D', 'C', '3', '4')],
  ['Original Transaction ID', upTo(50)],
  ['Account Type', oneOf('C', 'S')],
  ['Last Name', filled(50)],
  ['First Name', upTo(50)],
  ['Address1', upTo(50)],
  ['Address2', upTo(50)],
  ['City', upTo(30)],
  ['State ID', optional(isState)],
  ['Zip Code', upTo(10)],
  ['Phone', upTo(20)],
  ['Opt1', upTo(500)],
  ['Opt2', upTo(100)],
  ['Opt3', upTo(100)],
  ['MicrData', upTo(50)],
  ['ImageF', upTo(100)],
  ['ImageB', upTo(100)],
  ['WebType', oneOf('R', 'S')],
  ['Flag', optional(oneOf('Y', 'N', 'F'))],
] as const satisfies readonly (readonly [string, FieldRule])[];

export const ORIGINATION_COLUMNS = LAYOUT.map(([name]) => name);
type Column = (typeof ORIGINATION_COLUMNS)[number];
export type OriginationRow = Record<Column, string>;

const NEEDED_FOR_ICL: readonly Column[] = ['Address1', 'City', 'State ID', 'Zip Code'];

export function firstBadColumn(row: OriginationRow): Column | undefined {
  const isAscii = (text: string) => /^[ -~]*$/.test(text);
  const broken = LAYOUT.find(([name, isValid]) => !isAscii(row[name]) || !isValid(row[name]));
  if (broken) return broken[0];
  if (NEED_CHECK_NUMBER.includes(row['Sec Class']) && row['Check Number'].length < 2) {
    return 'Check Number';
  }
  return row['Sec Class'] === 'ICL' ? NEEDED_FOR_ICL.find((name) => row[name] === '') : undefined;
}

/** Takes what it can from a row that may be short or wrong, so that the row can be answered. */
export function toOrder(fields: readonly string[]): Order {
  const field = (name: Column) => fields[ORIGINATION_COLUMNS.indexOf(name)] ?? '';
  const cents = parseCents(field('Check Amount')) ?? 0;
  return {
    rail: 'tranfusion',
    reference: field('Unique Transaction ID'),
    direction: ['C', '3'].includes(field('Transaction Code')) ? 'credit' : 'debit',
    secCode: field('Sec Class'),
    routing: field('Routing'),
    accountNumber: field('Account Number'),
    checkNumber: field('Check Number').slice(-9),
    firstName: field('First Name'),
    lastName: field('Last Name'),
    cents,
    convenienceFeeCents: 0,
    isSameDay: ['3', '4'].includes(field('Transaction Code')),
    isMicroEntry: field('Flag') === 'Y' && cents < 100,
  };
}
