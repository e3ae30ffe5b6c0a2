import { Command } from 'commander';
import type { DemoOptions } from './demo/run.ts';
import { untilStopped } from './until-stopped.ts';

export const demoCommand = new Command('demo')
  .description(
    "Take 50 debts through 120 days on every rail, and check against the sandbox's books",
  )
  .option('--keep', 'leave it all running afterwards, to look around')
  .option('--json', 'print the summary as one JSON object')
  .action(async (options: DemoOptions) => {
    const stopped = untilStopped();
    const { runDemo } = await import('./demo/run.ts');
    await runDemo(options, stopped);
  });
