import { parseCents } from './cents.ts';

/** Whether a field's text is acceptable. An absent field is the empty text. */
export type FieldRule = (text: string) => boolean;

const USPS_CODES = new Set(
  `AL AK AZ AR CA CO CT DE DC FL GA HI ID IL IN IA KS KY LA ME MD MA MI MN MS MO MT NE NV NH NJ NM
   NY NC ND OH OK OR PA RI SC SD TN TX UT VT VA WA WV WI WY AS GU MP PR VI FM MH PW AA AE AP`.split(
    /\s+/,
  ),
);

export function upTo(length: number): FieldRule {
  return (text) => text.length <= length;
}

export function filled(length: number): FieldRule {
  return (text) => text.trim() !== '' && text.length <= length;
}

export function digits(min: number, max = min): FieldRule {
  return (text) => /^\d+$/.test(text) && text.length >= min && text.length <= max;
}

export function oneOf(...values: string[]): FieldRule {
  return (text) => values.includes(text);
}

export function optional(rule: FieldRule): FieldRule {
  return (text) => text === '' || rule(text);
}

export const isState: FieldRule = (text) => USPS_CODES.has(text);
export const isZip: FieldRule = (text) => /^\d{5}(\d{4})?$/.test(text);
export const isPositiveAmount: FieldRule = (text) => (parseCents(text) ?? 0) > 0;
export const isAmount: FieldRule = (text) => parseCents(text) !== undefined;
export const isBoolean = oneOf('true', 'false');
