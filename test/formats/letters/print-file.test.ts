import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { parse } from 'csv-parse/sync';
import { unzipSync } from 'fflate';
import { letterPdf } from '../../../src/formats/letters/letter-pdf.ts';
import { printFile, printFileName } from '../../../src/formats/letters/print-file.ts';
import { png, poppler, sample, textOf } from './samples.ts';

const enclosures = [
  { id: 'bill', name: '../Bill.PDF' },
  { id: 'note', name: 'A note' },
];
const letters = [
  sample('reminder', {
    id: 'D1L2',
    to: ['=José', 'Care of Bo', 'Floor 2', 'Unit 4', '1 Road', 'Bowie, MD 20715'],
  }),
  sample('dispute-answer', { id: 'D2L3', enclosures, paragraphs: ['Many words. '.repeat(650)] }),
  sample('validation', { id: 'D3L1' }),
];
const contentOf = (id) => Readable.from([Buffer.from(`The ${id}`)]);

test('a print file is named for its day and its number', () => {
  expect(printFileName('2026-12-24', 1)).toBe('Letters_20261224_001.zip');
});

test('each letter has sheets of its own, where the manifest says, as it looks by itself', async () => {
  const logo = png(120, 40);
  const zip = await buffer(printFile(letters, logo, contentOf));
  const { 'letters.pdf': pdf, 'manifest.csv': manifest, ...enclosed } = unzipSync(zip);
  const rows = parse(Buffer.from(manifest), { bom: true });
  const usual = ['Sample Debtor', '1 Sample Street', 'Annapolis, MD 21401', '', ''];
  expect(rows).toEqual([
    [
      'Letter ID',
      'Kind',
      'First Page',
      'Pages',
      ...[1, 2, 3, 4, 5].map((n) => `Address ${n}`),
      'Enclosures',
    ],
    [
      'D1L2',
      'reminder',
      '1',
      '2',
      "'=José",
      'Care of Bo, Floor 2',
      'Unit 4',
      '1 Road',
      'Bowie, MD 20715',
      '',
    ],
    ['D2L3', 'dispute-answer', '3', '4', ...usual, 'enclosures/D2L3-1.pdf enclosures/D2L3-2.bin'],
    ['D3L1', 'validation', '7', '2', ...usual, ''],
  ]);
  expect(
    Object.entries(enclosed).map(([name, bytes]) => [name, String(Buffer.from(bytes))]),
  ).toEqual([
    ['enclosures/D2L3-1.pdf', 'The bill'],
    ['enclosures/D2L3-2.bin', 'The note'],
  ]);

  for (const [index, [, , first, pages]] of rows.slice(1).entries()) {
    const printed = textOf(pdf, '-f', first, '-l', String(Number(first) + Number(pages) - 1));
    expect(printed).toBe(textOf(await letterPdf(letters[index], logo)));
  }
  expect(poppler('pdfinfo', pdf)).toMatch(/Pages: +8\n/);
  expect(
    poppler('pdffonts', pdf)
      .match(/SourceSans3-\w+/g)
      .sort(),
  ).toEqual(['SourceSans3-Bold', 'SourceSans3-Regular']);
  expect((await buffer(printFile(letters, logo, contentOf))).equals(zip)).toBe(true);
});

test('other work gets a turn between letters', async () => {
  let turn = 0;
  const turns = new Set();
  const watched = Array.from({ length: 5 }, () =>
    Object.defineProperty(sample('reminder'), 'layout', { get: () => turns.add(turn) && 1 }),
  );
  const tick = () => turns.size < watched.length && turn++ < 1e6 && setImmediate(tick);
  tick();
  await buffer(printFile(watched, null, contentOf));
  expect(turns.size).toBe(5);
});

test('an enclosure that cannot be read fails the whole file', async () => {
  const lost = () => {
    throw new Error('Lost');
  };
  await expect(buffer(printFile(letters, null, lost))).rejects.toThrow('Lost');
  await expect(
    buffer(printFile(letters, null, () => new Readable({ read: lost }))),
  ).rejects.toThrow('Lost');
});
