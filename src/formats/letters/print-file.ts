// What a mail house prints from: one zip of letters.pdf, manifest.csv and any enclosures.
import { Readable } from 'node:stream';
import { ZipFile } from 'yazl';
import type { IsoDate } from '../../domain/books/dates.ts';
import type { LetterContent } from '../../domain/outreach/letter-content.ts';
import { csvStream } from '../output/csv.ts';
import type { ReportColumn } from '../output/report-columns.ts';
import { giveWay } from './give-way.ts';
import { drawLetter } from './letter-pdf.ts';
import { PressPen } from './press-pen.ts';

interface Piece {
  letter: LetterContent;
  firstPage: number;
  /** Always even, as it counts a blank back. */
  pages: number;
}

const ADDRESS_LINES = 5;

function enclosuresOf({ id, enclosures }: LetterContent) {
  return enclosures.map((enclosure, index) => {
    const extension = /\.([a-z\d]{1,5})$/i.exec(enclosure.name)?.[1]?.toLowerCase() ?? 'bin';
    return { id: enclosure.id, path: `enclosures/${id}-${index + 1}.${extension}` };
  });
}

/** Lines beyond the fifth are joined to the second, so the name is first and the city last. */
function addressOf({ to }: LetterContent): string[] {
  const end = to.length - ADDRESS_LINES + 2;
  return end <= 2 ? to : [...to.slice(0, 1), to.slice(1, end).join(', '), ...to.slice(end)];
}

const MANIFEST: ReportColumn<Piece>[] = [
  { heading: 'Letter ID', type: 'text', value: ({ letter }) => letter.id },
  { heading: 'Kind', type: 'text', value: ({ letter }) => letter.kind },
  { heading: 'First Page', type: 'count', value: ({ firstPage }) => firstPage },
  { heading: 'Pages', type: 'count', value: ({ pages }) => pages },
  ...Array.from({ length: ADDRESS_LINES }, (_, line): ReportColumn<Piece> => ({
    heading: `Address ${line + 1}`,
    type: 'text',
    value: ({ letter }) => addressOf(letter)[line],
  })),
  {
    heading: 'Enclosures',
    type: 'text',
    value: ({ letter }) =>
      enclosuresOf(letter)
        .map(({ path }) => path)
        .join(' '),
  },
];

/** `serial` counts the print files of that date, from 1. */
export function printFileName(date: IsoDate, serial: number): string {
  return `Letters_${date.replaceAll('-', '')}_${String(serial).padStart(3, '0')}.zip`;
}

/** Draws a letter only when the last has been taken, and notes in `pieces` where each fell. */
async function* lettersPdf(pen: PressPen, letters: LetterContent[], pieces: Piece[]) {
  let firstPage = 1;
  for (const letter of letters) {
    const beganMs = performance.now();
    let pages = drawLetter(pen, letter, pen.root);
    for (; pages % 2 === 1; pages += 1) pen.newPage();
    pieces.push({ letter, firstPage, pages });
    firstPage += pages;
    const drawnMs = performance.now() - beganMs;
    yield pen.doc.read(pen.doc.readableLength) as Buffer;
    await giveWay(drawnMs);
  }
  pen.end();
  yield* pen.doc;
}

export async function* printFile(
  letters: LetterContent[],
  logo: Buffer | null,
  enclosure: (id: string) => Readable,
): AsyncIterable<Buffer> {
  const [first] = letters;
  if (!first) throw new Error('A print file needs a letter');
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  const fail = (error: Error) => output.destroy(error);
  zip.on('error', fail);

  let reading: Readable | undefined;
  // A zip's times are local, so noon without a zone gives the same bytes everywhere.
  const stamp = { mtime: new Date(`${first.date}T12:00:00`), forceDosTimestamp: true };
  const add = (path: string, open: () => Readable) =>
    zip.addReadStreamLazy(path, stamp, (use) => {
      try {
        use(null, (reading = open().on('error', fail)));
      } catch (error) {
        fail(error as Error);
      }
    });

  const subject = `${letters.length} letters, from ${first.id}`;
  const pen = new PressPen({ title: 'Letters', subject, date: first.date }, logo);
  const pieces: Piece[] = [];
  add('letters.pdf', () => Readable.from(lettersPdf(pen, letters, pieces), { objectMode: false }));
  add('manifest.csv', () => csvStream(MANIFEST, pieces));
  for (const { id, path } of letters.flatMap(enclosuresOf)) add(path, () => enclosure(id));
  zip.end();
  try {
    yield* output;
  } finally {
    reading?.destroy();
  }
}
