import { createHash } from 'node:crypto';

/** Draws that depend only on the seed and the purpose, so that one purpose never shifts another's. */
export class Dice {
  private rolls = 0;

  constructor(
    private readonly seed: number,
    private readonly purpose: string,
  ) {}

  /** Both ends included. */
  between(least: number, most: number): number {
    this.rolls += 1;
    const hash = createHash('sha256').update(`${this.seed}/${this.purpose}/${this.rolls}`).digest();
    return least + (hash.readUInt32BE() % (most - least + 1));
  }

  /** Deals every card once, in a random order, before it deals any again. */
  deck<Card>(cards: readonly Card[]): () => Card {
    let left: Card[] = [];
    return () => {
      if (left.length === 0) left = [...cards];
      const [card] = left.splice(this.between(0, left.length - 1), 1);
      if (card === undefined) throw new Error('A deck needs a card');
      return card;
    };
  }
}
