import { randomInt } from 'node:crypto';
import { Command } from 'commander';
import { untilStopped } from '../../src/cli/until-stopped.ts';
import { LARGEST, wholeNumberFrom } from '../support/whole-number.ts';
import { describeFaults, describeVerdict, hasPassed, verdictOf } from './report.ts';
import { INTERRUPTED, runChaos } from './run.ts';

/** Exit status 1 is kept for a run that finished and found something. */
const DID_NOT_FINISH = 2;

const {
  seed = randomInt(LARGEST),
  faults,
  debts,
  json,
} = new Command('npm run chaos --')
  .description("Collects debts on the real stack while breaking it, then checks Payliance's books.")
  .option('--seed <number>', 'chooses debts and faults (default: a random one)', wholeNumberFrom(0))
  .option('--faults <count>', 'how many faults must strike', wholeNumberFrom(0, 1_000), 60)
  .option('--debts <count>', 'how many debts', wholeNumberFrom(1, 5_000), 240)
  .option('--json', 'print one JSON object')
  .parse()
  .opts<{ seed?: number; faults: number; debts: number; json?: boolean }>();

const startedMs = performance.now();
function say(line: string): void {
  const seconds = Math.round((performance.now() - startedMs) / 1000);
  console.error(`${String(seconds).padStart(4)} s  ${line}`);
}

const halt = new AbortController();
void untilStopped().then(() => halt.abort(INTERRUPTED));

try {
  const outcome = await runChaos({ seed, faults, debts, say, halt });
  const verdict = verdictOf(outcome);
  console.error(describeFaults(outcome).join('\n'));
  console.log(json ? JSON.stringify(verdict) : describeVerdict(verdict).join('\n'));
  process.exitCode = hasPassed(verdict) ? 0 : 1;
} catch (error) {
  say(`Seed ${seed} did not finish. ${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = DID_NOT_FINISH;
}
