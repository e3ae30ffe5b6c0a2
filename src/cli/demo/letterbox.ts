// All that a debtor knows of Dunlin is the paper that the mail house brought.
import { unzipSync } from 'fflate';
import { getDocumentProxy } from 'unpdf';
import type { SandboxControl } from '../../sandbox/index.ts';

export type Letterbox = Pick<SandboxControl, 'letters' | 'readPrintFile'>;

async function wordsOnPage(zip: Buffer, page: number): Promise<string> {
  const pdf = await getDocumentProxy(unzipSync(zip)['letters.pdf']);
  try {
    const { items } = await (await pdf.getPage(page)).getTextContent();
    return items.map((item) => ('str' in item ? item.str : '')).join(' ');
  } finally {
    await pdf.destroy();
  }
}

/** Reads the reference off the last letter that was mailed to this street address. */
export async function referenceInMail(letterbox: Letterbox, street: string): Promise<string> {
  const letter = (await letterbox.letters()).findLast(
    ({ mailedAt, address }) => mailedAt && address.some((line) => line.toUpperCase() === street),
  );
  if (letter === undefined) throw new Error(`No letter has been mailed to ${street}`);
  const zip = await letterbox.readPrintFile(letter.printFileId);
  const reference = /Reference: (\S+)/.exec(await wordsOnPage(zip, letter.firstPage))?.[1];
  if (reference === undefined) throw new Error(`The letter to ${street} shows no reference`);
  return reference;
}
