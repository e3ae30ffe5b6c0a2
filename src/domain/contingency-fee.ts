import { Money } from './money.ts';

const RATE = /^-?(\d{0,3})(?:\.(\d{1,10}))?\s*%?$/;

// Whole cents as BigInt are as exact as a decimal, and this runs for every row that is posted.
const centsOf = (amount: Money) => BigInt(amount.replace('.', ''));

/**
 * The fee that the stated rate gives, if `fee` is not it. Presentation Manager does not say whether
 * a quarter is 25 or 0.25, nor how it rounds, so any of these passes. So does a rate left out.
 */
export function feeDueInstead(gross: Money, fee: Money, rate: string): Money | undefined {
  const [, whole = '', decimals = ''] = RATE.exec(rate.trim()) ?? [];
  const digits = BigInt(whole + decimals);
  if (digits === 0n) return undefined;
  const one = 10n ** BigInt(decimals.length);
  const fits = (scale: bigint) => {
    const off = centsOf(fee) * scale - centsOf(gross) * digits;
    return -scale < off && off < scale;
  };
  if (fits(one * 100n) || fits(one)) return undefined;
  const percent = `${digits}e${(digits < one ? 2 : 0) - decimals.length}`;
  return Money.percentOf(gross, percent);
}
