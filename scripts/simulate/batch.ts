import fc from 'fast-check';
import type { Situation } from './model/situations.ts';
import { BrokenPromise } from './model/stage.ts';
import { play } from './play.ts';
import { scripts, type Script } from './script.ts';

export interface Batch {
  seed: number;
  lives: number;
}

export interface Failure extends Batch {
  promise: string;
  /** The smallest life found that breaks a promise. */
  story: string[];
  script: Script;
}

export interface Tally {
  lives: number;
  facts: number;
  /** The number of lives in which each came about. */
  situations: Partial<Record<Situation, number>>;
  failure?: Failure;
}

/** A life of thousands of facts would take hours to shrink. */
const SHRINK_MS = 20_000;

function retell(script: Script): Pick<Failure, 'promise' | 'story'> {
  const story: string[] = [];
  try {
    play(
      script,
      () => undefined,
      (line) => story.push(line),
    );
  } catch (error) {
    if (error instanceof BrokenPromise) return { promise: error.message, story };
    return {
      promise: `The rules never throw: ${error instanceof Error ? error.stack : String(error)}`,
      story,
    };
  }
  return { promise: 'A script plays out the same way every time', story };
}

export function runBatch({ seed, lives }: Batch): Tally {
  const tally: Tally = { lives: 0, facts: 0, situations: {} };
  let shrinksUntilMs: number | undefined;
  const property = fc.property(scripts, (script) => {
    if (shrinksUntilMs !== undefined && Date.now() > shrinksUntilMs) return;
    const seen = new Set<Situation>();
    try {
      const facts = play(script, (situation) => seen.add(situation));
      if (shrinksUntilMs !== undefined) return;
      tally.lives += 1;
      tally.facts += facts;
      for (const each of seen) tally.situations[each] = (tally.situations[each] ?? 0) + 1;
    } catch (error) {
      shrinksUntilMs ??= Date.now() + SHRINK_MS;
      throw error;
    }
  });
  const { counterexample, numRuns } = fc.check(property, { seed, numRuns: lives, unbiased: true });
  if (counterexample === null) return tally;
  const [script] = counterexample;
  return { ...tally, failure: { seed, lives: numRuns, script, ...retell(script) } };
}
