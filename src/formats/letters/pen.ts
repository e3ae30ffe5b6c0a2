// The thin layer over pdfkit: type, rules and tags. Lengths are points from the top left corner.
import PDFDocument from 'pdfkit';
import type { IsoDate } from '../../domain/books/dates.ts';
import { Font } from './font.ts';

export type Tag = PDFKit.PDFStructureElement;

export interface Type {
  size: number;
  bold?: boolean;
  colour?: string;
}

export interface Logo {
  width: number;
  height: number;
}

/** What pdfkit has, and its published types lack. */
type Document = PDFKit.PDFDocument & { openImage(bytes: Buffer): Logo };

export const INK = '#111111';
export const HAIRLINE = '#9a9a9a';

export interface Cover {
  title: string;
  subject: string;
  date: IsoDate;
  compress: boolean;
  /** Whether it has the structure that a screen reader follows. It has, unless this is false. */
  tagged?: boolean;
}

export class Pen {
  readonly doc: Document;
  readonly logo: Logo | undefined;
  readonly root: Tag;
  private readonly regular: Font;
  private readonly bold: Font;

  constructor({ title, subject, date, compress, tagged = true }: Cover, logo: Buffer | null) {
    this.doc = new PDFDocument({
      ...{ size: 'LETTER', margin: 0, autoFirstPage: false, compress },
      ...{ pdfVersion: '1.7', tagged, lang: 'en-US', displayTitle: true },
      // pdfkit derives the file's ID from these.
      info: {
        ...{ Title: title, Subject: subject, Creator: 'Dunlin' },
        CreationDate: new Date(`${date}T12:00:00Z`),
      },
    }) as Document;
    this.regular = new Font(this.doc, 'Regular');
    this.bold = new Font(this.doc, 'Bold');
    this.logo = logo ? this.doc.openImage(logo) : undefined;
    this.root = this.doc.struct('Document');
    this.doc.addStructure(this.root);
  }

  printable(text: string): string {
    return this.regular.printable(text);
  }

  widthOf(text: string, { size, bold }: Type): number {
    return (bold ? this.bold : this.regular).widthOf(text, size);
  }

  write(text: string, x: number, baseline: number, { size, bold, colour = INK }: Type): void {
    this.dip(colour);
    (bold ? this.bold : this.regular).write(text, x, baseline, size);
  }

  protected dip(colour: string): void {
    this.doc.fillColor(colour);
  }

  /** Adds an element to the structure tree. */
  tag(parent: Tag, name: string, fill: (tag: Tag) => void, options: object = {}): void {
    const tag = this.doc.struct(name, options);
    parent.add(tag);
    fill(tag);
    tag.end();
  }

  /** Adds an element whose content is whatever `draw` draws. */
  content(parent: Tag, name: string, draw: () => void, options: object = {}): void {
    const fill = (tag: Tag) => {
      tag.add(this.doc.markStructureContent(name));
      draw();
      this.doc.endMarkedContent();
    };
    this.tag(parent, name, fill, options);
  }

  /** Draws what a screen reader should pass over. */
  artifact(type: 'Layout' | 'Pagination', draw: (doc: PDFKit.PDFDocument) => void): void {
    this.doc.markContent('Artifact', { type }).save();
    draw(this.doc);
    this.doc.restore().endMarkedContent();
  }

  rule(x: number, y: number, width: number, weight = 0.5, colour = HAIRLINE): void {
    this.artifact('Layout', (doc) => doc.rect(x, y, width, weight).fill(colour));
  }

  drawLogo(x: number, y: number, width: number): void {
    this.doc.image(this.logo as unknown as Buffer, x, y, { width });
  }

  newPage(): void {
    this.doc.addPage();
    Object.assign(this.doc.page.dictionary.data, { Tabs: 'S' });
  }

  end(): void {
    this.root.end();
    this.doc.end();
  }
}
