import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { describeSize, FILE_LIMITS } from '../limits.ts';
import { readRawText, withoutByteOrderMark } from './bytes.ts';
import { FileRefused, type Source } from './source.ts';

export interface Line {
  line: number;
  /** One character per byte, without the line end. See `decode`. */
  raw: string;
}

// Two CRs before the LF are what a second text-mode transfer makes of CRLF.
const LINE_END = /\r{0,2}\n|\r/;

/** Most files have one kind of line end, which a plain search finds far sooner than the pattern. */
function splitLines(text: string): string[] {
  const parts = text.split(text.includes('\r') ? '\r\n' : '\n');
  const isEven = parts.every((part) => !part.includes('\r') && !part.includes('\n'));
  return isEven ? parts : text.split(LINE_END);
}

export function isPlainAscii(raw: string): boolean {
  return !/[^\t -~]/.test(raw);
}

function decodeRun(run: string): string {
  const bytes = Buffer.from(run, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : iconv.decode(bytes, 'windows-1252');
}

/**
 * Each run of high bytes is UTF-8 if it can be, else Windows-1252, so one pasted letter does not
 * garble its whole line. A control character becomes a blank, in its place.
 */
export function decode(raw: string): string {
  if (isPlainAscii(raw)) return raw;
  return raw.replace(/[\x80-\xff]+/g, decodeRun).replace(/(?!\t)\p{Cc}/gu, ' ');
}

function checkLine(line: number, raw: string): void {
  if (line > FILE_LIMITS.lines) {
    const limit = FILE_LIMITS.lines.toLocaleString('en-US');
    throw new FileRefused('file-too-large', `The file has more lines than the limit of ${limit}.`);
  }
  if (raw.length > FILE_LIMITS.lineBytes) {
    const limit = describeSize(FILE_LIMITS.lineBytes);
    throw new FileRefused(
      'line-too-long',
      `Line ${line} is too long: it has no line end within the limit of ${limit}.`,
    );
  }
}

/** Every line, blank ones too, in groups as they arrive. */
export async function* readLines(source: Source): AsyncGenerator<Line[], void> {
  let count = 0;
  let rest = '';
  const numbered = (raw: string): Line => {
    checkLine(++count, raw);
    return { line: count, raw: withoutByteOrderMark(raw) };
  };
  for await (const chunk of readRawText(source)) {
    const text = rest + chunk;
    // A CR at the end of a chunk may be the first half of a line end.
    const undecided = /\r*$/.exec(text.slice(-2))?.[0] ?? '';
    const decided = text.slice(0, text.length - undecided.length);
    const parts = splitLines(decided);
    const unfinished = parts.pop() ?? '';
    const lines = parts.map(numbered);
    if (unfinished !== '') checkLine(count + 1, unfinished);
    rest = unfinished + undecided;
    yield lines;
  }
  const last = rest.replace(/\r{1,2}$/, '');
  if (last !== '') yield [numbered(last)];
}
