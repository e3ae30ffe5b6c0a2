import { decode, isPlainAscii } from '../input/lines.ts';
import { RECORD_LENGTH, REFERRAL_FIELDS, type ReferralField } from './referral-layout.ts';

/** One way of counting a record's columns. */
export interface Alignment {
  length: number;
  slice(start: number, end?: number): string;
}

function fieldOf(record: Alignment, field: ReferralField): string {
  const [, from, to] = REFERRAL_FIELDS[field];
  return record.slice(from - 1, to);
}

function byCharacters(text: string): Alignment {
  const characters = Array.from(text);
  return {
    length: characters.length,
    slice: (start, end) => characters.slice(start, end).join('').normalize().replace(/\s/g, ' '),
  };
}

function byBytes(raw: string): Alignment {
  return {
    length: raw.length,
    slice: (start, end) => decode(raw.slice(start, end)).normalize().replace(/\s/g, ' '),
  };
}

/** An accented letter is one column to an editor, and two to a program that pads by bytes. */
function alignmentsOf(raw: string): Alignment[] {
  if (isPlainAscii(raw)) return [raw];
  const text = decode(raw);
  return [byCharacters(text.normalize()), byCharacters(text), byBytes(raw)];
}

/** Fields that look wrong when the columns are off by even one place. */
const LANDMARKS: [ReferralField, RegExp][] = [
  ['state', /^([a-z]{2}| {2})$/i],
  ['zip', /^(\d[\d -]*| +\d*)$/],
  ['birthDate', /^([ 01]\d[0-3]\d{3}| +)$/],
  ['ssn', /^(\d{9}| +)$/],
  ['lastChargeDate', /^([ 01]\d[0-3]\d{3}| +)$/],
  ['principal', /^(?=.{11}$)( *[\d.+-]*[A-R{}]?|\d+ +)$/],
];

function linesUp(record: Alignment): boolean {
  return LANDMARKS.every(([field, shape]) => shape.test(fieldOf(record, field)));
}

function identityAndMoney(record: Alignment): string {
  return record.slice(REFERRAL_FIELDS.clientNumber[1] - 1, REFERRAL_FIELDS.interestRate[2]);
}

/** How this record's columns are to be counted, or why they cannot be. */
export function align(raw: string): { record: Alignment } | { reason: string } {
  const alignments = alignmentsOf(raw);
  const full = alignments.find(({ length }) => length === RECORD_LENGTH);
  if (full) return { record: full };

  const lastNeeded = REFERRAL_FIELDS.other[2];
  const [first] = alignments;
  const whole = alignments.filter(({ length }) => length >= lastNeeded);
  const [record, ...others] = whole.filter(linesUp);
  if (record === undefined) {
    const length = first?.length ?? 0;
    return length < lastNeeded
      ? { reason: `was cut short: it ends at column ${length}, and the balances at ${lastNeeded}` }
      : { reason: `has ${length} columns, not ${RECORD_LENGTH}, and its fields do not line up` };
  }
  if (others.some((other) => identityAndMoney(other) !== identityAndMoney(record))) {
    return { reason: 'has accented letters and no padding, so its columns could be read two ways' };
  }
  if (record.slice(RECORD_LENGTH).trim() !== '') {
    return { reason: `runs on past column ${RECORD_LENGTH}` };
  }
  return { record };
}

/** Whether a referral record starts here. What follows the record does not matter. */
export function startsLikeReferral(raw: string): boolean {
  return alignmentsOf(raw.slice(0, RECORD_LENGTH)).some(
    (record) =>
      linesUp(record) &&
      /\d/.test(fieldOf(record, 'debtorNumber')) &&
      /\p{L}/u.test(fieldOf(record, 'name')) &&
      /^[\d .]*\d[\d .]*$/.test(fieldOf(record, 'principal') + fieldOf(record, 'interest')),
  );
}
