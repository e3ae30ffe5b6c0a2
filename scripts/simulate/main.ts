import { randomInt } from 'node:crypto';
import { SingleBar } from 'cli-progress';
import { Command } from 'commander';
import { LARGEST, wholeNumberFrom } from '../support/whole-number.ts';
import { runOnAllCores } from './run.ts';
import { describe, summarise } from './summary.ts';

const {
  lives,
  seed = randomInt(LARGEST),
  json,
} = new Command('npm run simulate --')
  .description('Plays debts from referral to their end, and checks the rules against a model.')
  .option('--lives <count>', 'how many debts', wholeNumberFrom(1), 1_000_000)
  .option('--seed <number>', 'repeats an earlier run (default: a random one)', wholeNumberFrom(0))
  .option('--json', 'print one JSON object')
  .parse()
  .opts<{ lives: number; seed?: number; json?: boolean }>();

const progress = new SingleBar({
  format: `Seed ${seed} {bar} {value} of {total} lives, {eta_formatted} left`,
  noTTYOutput: true,
  notTTYSchedule: 15_000,
  etaBuffer: 50,
});
const startedMs = performance.now();
progress.start(lives, 0);
const tally = await runOnAllCores({ seed, lives }, (done) => progress.update(done)).finally(() =>
  progress.stop(),
);

const summary = summarise(tally, seed, Math.round((performance.now() - startedMs) / 100) / 10);
console.log(json ? JSON.stringify(summary) : describe(summary).join('\n'));
process.exitCode = summary.passed ? 0 : 1;
