import { BANK_SCRIPTS, ROUTINGS } from './bank/scripts.ts';
import { CARD_SCRIPTS, passesLuhn } from './card/scripts.ts';
import { PM_SCRIPTS } from './pm/scripts.ts';

/** Outcomes by name: the last four digits of a bank account, or a whole card number. */
export const outcomes = {
  pm: byName(PM_SCRIPTS, (ending) => ending),
  bank: byName(BANK_SCRIPTS, (ending) => ending),
  card: {
    ...byName(CARD_SCRIPTS, (ending) => cardNumberFor(ending, 0)),
    creditCard: '4111111111111111',
  },
  routing: ROUTINGS,
};

/** One of many bank accounts with an outcome: `accountNumberFor(outcomes.pm.maxNsf, 7)`. */
export function accountNumberFor(outcome: string, serial: number): string {
  return `55${String(serial).padStart(6, '0')}${outcome}`;
}

/** One of up to 100,000 Visa debit cards with the same outcome as the given one. */
export function cardNumberFor(outcome: string, serial: number): string {
  const candidates = [...'0123456789'].map(
    (digit) => `400005${String(serial).padStart(5, '0')}${digit}${outcome.slice(-4)}`,
  );
  return candidates.filter(passesLuhn).join('');
}

function byName<Name extends string>(
  scripts: Record<Name, { ending: string }>,
  numberOf: (ending: string) => string,
): Record<Name, string> {
  const pairs = Object.entries<{ ending: string }>(scripts);
  const numbers = Object.fromEntries(pairs.map(([name, { ending }]) => [name, numberOf(ending)]));
  return numbers as Record<Name, string>;
}
