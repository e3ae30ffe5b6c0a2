/** Whole cents. Twelve digits of dollars stay far below 2^53, so sums are exact. */
export type Cents = number;

const AMOUNT = /^(\d{1,12})(?:\.(\d{1,2}))?$/;

/** Reads an unsigned amount of at most two decimals, so `292.2099999` is refused, not rounded. */
export function parseCents(text: string): Cents | undefined {
  const match = AMOUNT.exec(text);
  if (!match) return undefined;
  return Number(match[1]) * 100 + Number((match[2] ?? '').padEnd(2, '0'));
}

export function dollars(cents: Cents): string {
  const digits = String(Math.abs(cents)).padStart(3, '0');
  return `${cents < 0 ? '-' : ''}${digits.slice(0, -2)}.${digits.slice(-2)}`;
}

export function totalCents(items: readonly { cents: Cents }[]): Cents {
  return items.reduce((total, item) => total + item.cents, 0);
}

/** Half a cent rounds up. */
export function percentOf(cents: Cents, percent: number): Cents {
  return Number((BigInt(cents) * BigInt(percent) + 50n) / 100n);
}
