import { getPriority, setPriority } from 'node:os';
import { Command } from 'commander';
import { untilStopped } from './until-stopped.ts';

const HELP = `
Settings come from the environment: see .env.example. With DUNLIN_WORKER_METRICS_PORT set it serves
/healthz, /readyz and /metrics. On SIGTERM it finishes the activities under way, then exits.
Run any number.`;

const NICENESS = 5;

/** On a machine that they share, the API and the debtor's page go first, as people wait for those. */
function yieldToPeople(): void {
  if (getPriority() < NICENESS) setPriority(NICENESS);
}

export const workerCommand = new Command('worker')
  .description('Run the workflows, and exchange files and payments with Payliance and CCU')
  .addHelpText('after', HELP)
  .action(async () => {
    const stopRequested = untilStopped();
    yieldToPeople();
    const { runProcess } = await import('../runtime/run-process.ts');
    const { startWorker } = await import('../runtime/worker.ts');
    const { openWorkerPort } = await import('../runtime/worker-port.ts');
    await runProcess({
      role: 'worker',
      stopRequested,
      async start(office, teardown) {
        const { stopped: ended } = teardown.keep(await startWorker(office));
        const port = office.settings.workerMetricsPort;
        if (port === undefined) return { ended };
        return { ended, url: teardown.keep(await openWorkerPort(office, port)).url };
      },
    });
  });
