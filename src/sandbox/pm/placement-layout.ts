import { parseMoment, type Moment } from '../calendar.ts';
import {
  digits,
  filled,
  isPositiveAmount,
  isState,
  isZip,
  optional,
  upTo,
  type FieldRule,
} from '../field-rules.ts';
import { isFrequency } from './paydays.ts';

export type Response = readonly [code: number, description: string];

export const RESPONSES = {
  validated: [1, 'Validated - No Errors'],
  unparsable: [2, 'Error - Unable to Parse Line'],
  invalidClient: [3, 'Error - Invalid Client ID'],
  duplicateId: [4, 'Error - Duplicate Transaction ID'],
  missingFrequency: [23, 'Error - Invalid Payment Frequency'],
  accountBusy: [33, 'Error - Account temporarily ineligible'],
  restrictedRouting: [34, 'Error - Restricted routing number'],
} as const satisfies Record<string, Response>;

export function parsePayDate(text: string): Moment | undefined {
  return parseMoment(text, ['MM/dd/yyyy']);
}

/** The 22 columns in order. The spec lists codes 1-4, 8, 33 and 34; the other numbers are ours. */
const LAYOUT = [
  ['clientId', digits(1, 12), 3, 'Invalid Client ID'],
  ['accountId', filled(50), 5, 'Invalid Unique Account Id'],
  ['firstName', upTo(50), 6, 'Invalid First Name'],
  ['lastName', filled(50), 7, 'Invalid Last Name'],
  ['address1', filled(50), 9, 'Invalid Address 1'],
  ['address2', upTo(50), 10, 'Invalid Address 2'],
  ['city', filled(50), 11, 'Invalid City'],
  ['state', isState, 12, 'Invalid State'],
  ['zip', isZip, 13, 'Invalid Zip Code'],
  ['phone', optional(digits(10)), 14, 'Invalid Phone Number'],
  ['routing', digits(9), 8, 'ABA Must be 9 Digits'],
  ['accountNumber', digits(2, 17), 15, 'Invalid Account Number'],
  ['checkNumber', optional(digits(1, 10)), 16, 'Invalid Check Number'],
  ['balance', isPositiveAmount, 17, 'Invalid Outstanding Balance'],
  ['memo1', filled(30), 18, 'Invalid Memo 1'],
  ['memo2', filled(30), 19, 'Invalid Memo 2'],
  ['email', upTo(128), 20, 'Invalid Email Address'],
  ['mobilePhone', optional(digits(10)), 21, 'Invalid Mobile Phone'],
  ['lastPayDate', optional((text) => !!parsePayDate(text)), 22, 'Invalid Last Pay Date'],
  ['frequency', optional(isFrequency), 23, 'Invalid Payment Frequency'],
  ['payeeLine', upTo(100), 24, 'Invalid Payee Line'],
  ['paymentAmount', optional(isPositiveAmount), 25, 'Invalid Payment Amount'],
] as const satisfies readonly (readonly [string, FieldRule, ...Response])[];

export const PLACEMENT_COLUMNS = LAYOUT.map(([name]) => name);
export type PlacementRow = Record<(typeof PLACEMENT_COLUMNS)[number], string>;

export function firstFieldError(row: PlacementRow): Response | undefined {
  const broken = LAYOUT.find(([name, isValid]) => !isValid(row[name]));
  if (broken) return [broken[2], `Error - ${broken[3]}`];
  return row.lastPayDate && !row.frequency ? RESPONSES.missingFrequency : undefined;
}
