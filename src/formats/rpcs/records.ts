import { readRawText } from '../input/bytes.ts';
import { decode, isPlainAscii, readLines, type Line } from '../input/lines.ts';
import type { Source } from '../input/source.ts';
import { startsLikeReferral } from './alignment.ts';
import { RECORD_LENGTH } from './referral-layout.ts';

const OPENING_BYTES = 32 * RECORD_LENGTH;

/** Room for a record of four-byte characters, and a look at the next. */
const LOOKAHEAD_BYTES = 5 * RECORD_LENGTH;

async function openingOf(source: Source): Promise<string> {
  let opening = '';
  for await (const chunk of readRawText(source)) {
    opening += chunk;
    if (opening.length >= OPENING_BYTES) break;
  }
  return opening.slice(0, OPENING_BYTES);
}

/** A line that Excel took for one cell comes back in quotes, because names hold commas. */
export function unquoted(raw: string): string {
  const quoted = raw.startsWith('"') && raw.endsWith('"');
  return quoted ? raw.slice(1, -1).replaceAll('""', '"') : raw;
}

/** Mainframes send records end to end. Any other endless line is refused as too long. */
function hasNoLineEnds(opening: string): boolean {
  const text = opening.replace(/(?<![\r\n])[\r\n]+.?$/, '');
  if (text.length <= RECORD_LENGTH || /[\r\n]/.test(text)) return false;
  return [0, 1, 2].some((index) => startsLikeReferral(text.slice(index * RECORD_LENGTH)));
}

export async function looksLikeReferral(source: Source): Promise<boolean> {
  const opening = await openingOf(source);
  return (
    hasNoLineEnds(opening) ||
    opening
      .split(/[\r\n]+/)
      .map(unquoted)
      .some(startsLikeReferral)
  );
}

/** How many bytes the first record takes: 800, or as many as make 800 UTF-8 characters. */
function firstRecordBytes(raw: string): number {
  if (isPlainAscii(raw.slice(0, RECORD_LENGTH))) return RECORD_LENGTH;
  const characters = Array.from(Buffer.from(raw.slice(0, LOOKAHEAD_BYTES), 'latin1').toString());
  const record = characters.slice(0, RECORD_LENGTH).join('');
  if (record.includes('\ufffd') || characters.length < RECORD_LENGTH) return RECORD_LENGTH;
  const bytes = Buffer.byteLength(record);
  // Filler is blank and a debtor number is not, so 800 characters must end in filler to be right.
  return decode(raw.slice(RECORD_LENGTH, bytes)).trim() === '' ? bytes : RECORD_LENGTH;
}

async function* readUnbroken(source: Source): AsyncGenerator<Line[], void> {
  let count = 0;
  let rest = '';
  const takeRecords = (bytesToKeep: number): Line[] => {
    const records: Line[] = [];
    while (rest.length > bytesToKeep) {
      const bytes = firstRecordBytes(rest);
      records.push({ line: ++count, raw: rest.slice(0, bytes) });
      rest = rest.slice(bytes);
    }
    return records;
  };
  for await (const chunk of readRawText(source)) {
    rest += chunk;
    yield takeRecords(LOOKAHEAD_BYTES);
  }
  yield takeRecords(0);
}

/** In a file without line ends, the nth record counts as line n. */
export async function* readRecords(source: Source): AsyncGenerator<Line[], void> {
  yield* hasNoLineEnds(await openingOf(source)) ? readUnbroken(source) : readLines(source);
}
