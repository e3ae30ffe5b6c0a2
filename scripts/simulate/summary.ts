import type { Failure, Tally } from './batch.ts';
import { SITUATIONS, type Situation } from './model/situations.ts';

/** A shorter run, such as one that repeats a failure, may miss a rare situation by chance. */
const LIVES_TO_REACH_EVERYTHING = 5_000;

export interface Summary extends Omit<Tally, 'failure'> {
  passed: boolean;
  seed: number;
  seconds: number;
  neverReached: Situation[];
  failure: (Failure & { repeat: string }) | null;
}

export function summarise({ failure, ...tally }: Tally, seed: number, seconds: number): Summary {
  const neverReached = SITUATIONS.filter((each) => !tally.situations[each]);
  const isThorough = neverReached.length === 0 || tally.lives < LIVES_TO_REACH_EVERYTHING;
  const repeat = `npm run simulate -- --seed ${failure?.seed} --lives ${failure?.lives}`;
  const passed = failure === undefined && isThorough;
  return {
    passed,
    seed,
    seconds,
    ...tally,
    neverReached,
    failure: failure ? { ...failure, repeat } : null,
  };
}

const count = (number: number) => number.toLocaleString('en-US');

export function describe(summary: Summary): string[] {
  const { passed, seed, seconds, lives, facts, situations, neverReached, failure } = summary;
  if (failure) {
    return [
      ...failure.story,
      '',
      `Broken promise: ${failure.promise}.`,
      `To repeat it: ${failure.repeat}`,
    ];
  }
  return [
    'Lives in which each situation came about:',
    ...SITUATIONS.map((each) => `${count(situations[each] ?? 0).padStart(11)}  ${each}`),
    '',
    `${count(lives)} lives and ${count(facts)} facts in ${seconds} s, from seed ${seed}.`,
    passed ? 'No promise was broken.' : `Failed. Never reached: ${neverReached.join('; ')}.`,
  ];
}
