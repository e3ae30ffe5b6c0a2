import { LosslessNumber } from 'lossless-json';
import type { Moment } from '../calendar.ts';
import { dollars, type Cents } from '../cents.ts';
import type { State } from '../state.ts';

/** A request's field as it was written, by name in any letter case; empty when absent. */
export type Fields = (name: string) => string;

export interface Answer {
  successful: boolean;
  message: string;
  /** How long the spec's test data holds this answer back. Not sent. */
  delayMs?: number;
  [field: string]: unknown;
}

export type Operation = (state: State, fields: Fields, now: Moment) => Answer;

export function refuse(message: string): Answer {
  return { successful: false, message };
}

export function succeed(fields: object): Answer {
  return { ...fields, successful: true, message: '' };
}

/** A JSON number with exactly two decimals. */
export function decimal(cents: Cents): LosslessNumber {
  return new LosslessNumber(dollars(cents));
}
