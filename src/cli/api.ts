import { Command } from 'commander';
import { untilStopped } from './until-stopped.ts';

const HELP = `
Settings come from the environment: see .env.example. It listens on DUNLIN_HOST and DUNLIN_PORT
and logs JSON lines. On SIGTERM it answers the requests under way, then exits. Run any number.`;

export const apiCommand = new Command('api')
  .description('Serve the HTTP API and the console, on your own Postgres and Temporal')
  .addHelpText('after', HELP)
  .action(async () => {
    const stopRequested = untilStopped();
    const { runProcess } = await import('../runtime/run-process.ts');
    const { startApi } = await import('../runtime/api.ts');
    await runProcess({
      role: 'api',
      stopRequested,
      start: async (office, teardown) => teardown.keep(await startApi(office)),
    });
  });
