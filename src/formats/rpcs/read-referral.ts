import type { IsoDate } from '../../domain/dates.ts';
import type { Referral } from '../../domain/debtor.ts';
import {
  emptyBatch,
  inBatches,
  WHOLE_RECORD,
  type Batch,
  type Numbered,
  type ReadOptions,
  type Rejection,
} from '../batch.ts';
import { decode, type Line } from '../input/lines.ts';
import type { Source } from '../input/source.ts';
import { Fault } from '../layout/field.ts';
import { align } from './alignment.ts';
import { readRecords, unquoted } from './records.ts';
import { REFERRAL_FIELDS, type ReferralValues } from './referral-layout.ts';

const FIELDS = Object.entries(REFERRAL_FIELDS);

/** "Last, First, Middle". A business has no comma, and is kept whole as the last name. */
function splitName(name: string): string[] {
  const [last = '', first = '', ...middle] = name
    .replace(/^[\s,]+/, '')
    .split(',')
    .map((part) => part.trim());
  return [last, first, middle.join(' ').trim()];
}

function toReferral(line: number, values: ReferralValues): Numbered<Referral> {
  const { name, note1, note2, note3, note4, note5, ...rest } = values;
  const [lastName = '', firstName = '', middleName = ''] = splitName(name);
  const notes = [note1, note2, note3, note4, note5];
  return { line, lastName, firstName, middleName, ...rest, notes };
}

function readRecord({ line, raw }: Line, today: IsoDate): Numbered<Referral> | Rejection {
  const aligned = align(unquoted(raw));
  if ('reason' in aligned) return { line, field: WHOLE_RECORD, reason: aligned.reason };
  const values: Record<string, unknown> = {};
  for (const [key, [field, from, to, read]] of FIELDS) {
    const value = read(aligned.record.slice(from - 1, to), today);
    if (value instanceof Fault) return { line, field, reason: value.reason };
    values[key] = value;
  }
  return toReferral(line, values as ReferralValues);
}

function debtorNumberOf({ raw }: Line): Pick<Rejection, 'debtorNumber'> {
  const debtorNumber = /^\d{7}(?!\d)/.exec(raw)?.[0];
  return debtorNumber === undefined ? {} : { debtorNumber };
}

export async function* readReferral(
  source: Source,
  { today }: ReadOptions,
): AsyncGenerator<Batch<Referral>, void> {
  for await (const lines of inBatches(readRecords(source))) {
    const batch = emptyBatch<Referral>();
    for (const line of lines) {
      if (!/^\w/.test(line.raw) && decode(line.raw).trim() === '') continue;
      const outcome = readRecord(line, today);
      if ('reason' in outcome) batch.rejected.push({ ...outcome, ...debtorNumberOf(line) });
      else batch.records.push(outcome);
    }
    yield batch;
  }
}
