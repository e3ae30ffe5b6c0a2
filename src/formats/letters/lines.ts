// Breaks text into lines. pdfkit's own wrapping would part a reference at its hyphens.
import type { Pen, Type } from './pen.ts';
import { remembered } from './remembered.ts';

/** A line feed is no different from a space: lines of an address are texts of their own. */
export type Words = string | (string | { bold: string })[];

export interface Run {
  text: string;
  bold: boolean;
  width: number;
}

export type Line = Run[];

/** Each with the space after it. A date or a phone number counts as one word. */
const WORD = /(?:[A-Z][a-z]+ \d\d?, (?=\d{4})|\(\d{3}\) (?=\d))?\S+ *| +/g;

export const widthOfLine = (line: Line) => line.reduce((sum, run) => sum + run.width, 0);

type Broken = { size: number; bold?: boolean; width: number; lines: Line[] };

/** Most of a letter is the same as the one before it in the print file. */
const alreadyBroken = new WeakMap<Pen, Map<string, Broken[]>>();

const keyOf = (words: Words) => (typeof words === 'string' ? words : `\0${JSON.stringify(words)}`);

export function linesOf(pen: Pen, words: Words, { size, bold }: Type, width: number): Line[] {
  const known = remembered(alreadyBroken, pen, () => new Map<string, Broken[]>());
  const ways = remembered(known, keyOf(words), () => []);
  const same = ways.find((way) => way.size === size && way.bold === bold && way.width === width);
  if (same) return same.lines;
  const lines = breakLines(pen, words, { size, bold }, width);
  ways.push({ size, bold, width, lines });
  return lines;
}

function breakLines(pen: Pen, words: Words, type: Type, width: number): Line[] {
  const lines: Line[] = [];
  let line: Line = [];

  function add(text: string, bold: boolean): void {
    const measure = (part: string) => pen.widthOf(part, { size: type.size, bold });
    const whole = measure(text);
    const inked = text.endsWith(' ') ? whole - measure(' ') : whole;
    const characters = inked > width ? (text.match(/.\p{M}*/gu) ?? []) : [];
    if (characters.length > 1) return characters.forEach((character) => add(character, bold));

    // Kerning within a word that was broken up can widen it a little, hence the margin of error.
    const room = text.length === 1 ? width - type.size : width;
    if (line.length === 0 || (text !== ' ' && widthOfLine(line) + inked > room)) {
      lines.push((line = []));
    }
    const last = line.at(-1);
    if (last?.bold === bold)
      Object.assign(last, { text: last.text + text, width: last.width + whole });
    else line.push({ text, bold, width: whole });
  }

  for (const part of typeof words === 'string' ? [words.trim()] : words) {
    const isPlain = typeof part === 'string';
    for (const word of pen.printable(isPlain ? part : part.bold).match(WORD) ?? []) {
      add(word, !isPlain || type.bold === true);
    }
  }
  return lines;
}
