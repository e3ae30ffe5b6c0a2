import { Command } from 'commander';
import { reportFailure } from '../../src/cli/report-failure.ts';
import { untilStopped } from '../../src/cli/until-stopped.ts';
import { wholeNumberFrom } from '../support/whole-number.ts';
import { tableOf, type Figure, type Target } from './figures.ts';
import { measureMonthEnd, MONTH_END } from './month-end.ts';
import { stopStacks } from './stack.ts';
import { measureTenTimes, TEN_TIMES } from './ten-times.ts';

const INTERRUPTED = 130;

const { rows, runs, scale, json } = new Command('npm run bench --')
  .description('Measures month-end work beside its baselines, on servers of its own.')
  .option('--rows <count>', 'rows in each file', wholeNumberFrom(1, 2_000_000), 100_000)
  .option('--runs <count>', 'runs to take the median of', wholeNumberFrom(1, 99), 3)
  .option('--scale', 'instead, compare a book of --rows debts with one ten times the size (Linux)')
  .option('--json', 'print one JSON object')
  .parse()
  .opts<{ rows: number; runs: number; scale?: boolean; json?: boolean }>();

void untilStopped()
  .then(stopStacks)
  .then(() => process.exit(INTERRUPTED));

try {
  const targets: Record<string, Target> = scale ? TEN_TIMES : MONTH_END;
  const figures: Record<string, Figure> = scale
    ? await measureTenTimes(rows)
    : await measureMonthEnd(rows, runs);
  console.log(json ? JSON.stringify(figures) : tableOf(targets, figures));
} catch (error) {
  reportFailure(error);
}
