import { Pen, type Cover, type Tag } from './pen.ts';

/** Draws pages that will only ever be paper. They look the same, and have no tags for screen readers. */
export class PressPen extends Pen {
  private colour: string | undefined;
  private readonly operators: string[] = [];

  constructor(cover: Pick<Cover, 'title' | 'subject' | 'date'>, logo: Buffer | null) {
    super({ ...cover, compress: true, tagged: false }, logo);
    // pdfkit makes a buffer of each operator, and a page has hundreds.
    this.doc.addContent = (operator) => {
      this.operators.push(operator);
      return this.doc;
    };
  }

  protected override dip(colour: string): void {
    if (colour !== this.colour) super.dip(colour);
    this.colour = colour;
  }

  override tag(parent: Tag, _name: string, fill: (tag: Tag) => void): void {
    fill(parent);
  }

  override content(_parent: Tag, _name: string, draw: () => void): void {
    draw();
  }

  override artifact(_type: string, draw: (doc: PDFKit.PDFDocument) => void): void {
    const { colour } = this;
    draw(this.doc.save());
    this.doc.restore();
    this.colour = colour;
  }

  override newPage(): void {
    this.finishPage();
    this.doc.addPage();
  }

  override end(): void {
    this.finishPage();
    super.end();
  }

  private finishPage(): void {
    const operators = this.operators.splice(0).join('\n');
    if (operators) this.doc.page.write(Buffer.from(`${operators}\n`, 'latin1'));
    this.colour = undefined;
  }
}
