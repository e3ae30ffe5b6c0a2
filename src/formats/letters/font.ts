// Source Sans, and the little of pdfkit's insides that the letters use. Its version is pinned.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import anyAscii from 'any-ascii';
import { remembered } from './remembered.ts';

interface Position {
  xAdvance: number;
  advanceWidth: number;
  xOffset: number;
  yOffset: number;
}

interface EmbeddedFont {
  id: string;
  font: { hasGlyphForCodePoint(codePoint: number): boolean };
  ref(): unknown;
  widthOfString(text: string, size: number): number;
  encode(text: string): [glyphs: string[], Position[]];
}

/** Only bytes are shared. A parsed font remembers what it drew, and that would show in later PDFs. */
const files = new Map<string, Buffer>();

/** One weight, in one document. */
export class Font {
  private readonly embedded: EmbeddedFont;
  private readonly widths = new Map<string, number>();
  private readonly shown = new Map<string, string>();

  constructor(
    private readonly doc: PDFKit.PDFDocument,
    private readonly weight: 'Regular' | 'Bold',
  ) {
    const path = `source-sans/TTF/SourceSans3-${weight}.ttf`;
    const file = remembered(files, path, () =>
      readFileSync(createRequire(import.meta.url).resolve(path)),
    );
    doc.registerFont(weight, file).font(weight);
    this.embedded = (doc as unknown as { _font: EmbeddedFont })._font;
  }

  /** On one line, with accents composed, and with Latin letters for whatever the font lacks. */
  printable(text: string): string {
    return text
      .replace(/[\p{Cf}\p{Variation_Selector}]/gu, '')
      .normalize()
      .replace(/[\s\p{Cc}]+/gu, ' ')
      .replace(/[^ -~]/gu, (character) => {
        if (this.embedded.font.hasGlyphForCodePoint(character.codePointAt(0) ?? 0))
          return character;
        return anyAscii(character) || (/\p{M}/u.test(character) ? '' : '?');
      });
  }

  widthOf(text: string, size: number): number {
    return size * remembered(this.widths, text, () => this.embedded.widthOfString(text, 1));
  }

  /** pdfkit shapes a line three times whenever it writes it, and a print file repeats most lines. */
  write(text: string, x: number, baseline: number, size: number): void {
    const { doc, embedded } = this;
    const glyphs = remembered(this.shown, text, () => this.glyphsOf(text));
    if (glyphs === '') {
      doc
        .font(this.weight)
        .fontSize(size)
        .text(text, x, baseline, { lineBreak: false, baseline: 'alphabetic' });
      return;
    }
    (doc.page.fonts as Record<string, unknown>)[embedded.id] ??= embedded.ref();
    const place = `1 0 0 -1 ${x.toFixed(2)} ${baseline.toFixed(2)} Tm`;
    doc.addContent(`BT /${embedded.id} ${size.toFixed(3)} Tf ${place} [${glyphs}] TJ ET`);
  }

  /** With their kerning. Empty if an accent has to be moved into place, which is left to pdfkit. */
  private glyphsOf(text: string): string {
    const [glyphs, positions] = this.embedded.encode(text);
    if (positions.some(({ xOffset, yOffset }) => xOffset !== 0 || yOffset !== 0)) return '';
    const kerned = positions.map(({ advanceWidth, xAdvance }, index) => {
      const kerning = Math.round(advanceWidth - xAdvance);
      return kerning === 0 ? glyphs[index] : `${glyphs[index]}> ${kerning} <`;
    });
    return `<${kerned.join('')}>`;
  }
}
