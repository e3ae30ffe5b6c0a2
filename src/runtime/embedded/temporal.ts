import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { Connection } from '@temporalio/client';
import { msToTs } from '@temporalio/common';
import { launch } from './launch.ts';
import { choosePort, LOOPBACK } from './ports.ts';
import type { ServerProcess } from './server-process.ts';
import { temporalBinary } from './temporal-binary.ts';
import { TEMPORAL_CLI } from './temporal-releases.ts';

export interface TemporalOptions {
  /** Temporal keeps everything in this folder's temporal/. */
  readonly dataDir: string;
  /** Any free port if left out; likewise `uiPort`. */
  readonly port?: number;
  readonly uiPort?: number;
  /** Whether to serve Temporal UI; it is served unless this is false. */
  readonly ui?: boolean;
}

export interface EmbeddedTemporal extends ServerProcess {
  readonly address: string;
  readonly namespace: string;
  readonly port: number;
  readonly uiPort: number | undefined;
  readonly uiUrl: string | undefined;
}

const NAMESPACE = 'default';
/** The server's own default would drop a closed debt's story after a day. */
const RETENTION = '365 days';
const PROBE_TIMEOUT_MS = 5_000;

/** Keeps Temporal UI from asking the internet for news. */
const NO_NEWS = '--ui-disable-news-fetch';

/** An older version refuses a flag that it lacks, and some builds do not know their own version. */
async function uiFlags(file: string, uiPort: number | undefined): Promise<string[]> {
  if (uiPort === undefined) return ['--headless'];
  const { stdout: help } = await promisify(execFile)(file, ['server', 'start-dev', '--help']);
  return [
    `--ui-ip=${LOOPBACK}`,
    `--ui-port=${uiPort}`,
    ...(help.includes(NO_NEWS) ? [NO_NEWS] : []),
  ];
}

function serverArgs(folder: string, port: number): string[] {
  return [
    'server',
    'start-dev',
    `--ip=${LOOPBACK}`,
    `--port=${port}`,
    `--db-filename=${join(folder, 'temporal.db')}`,
    '--sqlite-pragma=journal_mode=WAL',
    '--sqlite-pragma=synchronous=NORMAL',
    '--dynamic-config-value=frontend.enableServerVersionCheck=false',
    // Dunlin restarts a workflow once it is marked as failing. The default of 5 takes a minute.
    '--dynamic-config-value=system.numConsecutiveWorkflowTaskProblemsToTriggerSearchAttribute=3',
    // It has one shard, whose tasks are by default looked for 20 times a second: 50 ms for each step.
    '--dynamic-config-value=history.transferProcessorMaxPollRPS=200',
    '--log-level=error',
  ];
}

/** SQLite does one thing at a time, so Go's further threads mostly spin, on cores that Dunlin needs. */
function serverEnvironment(): NodeJS.ProcessEnv {
  const GOMAXPROCS = String(Math.ceil(availableParallelism() / 2));
  return { GOMAXPROCS, GOGC: '300', ...process.env };
}

/** Fails at once on a closed port, where gRPC would back off for a second or more. */
async function knock(port: number): Promise<void> {
  const socket = connect(port, LOOPBACK);
  await once(socket, 'connect').finally(() => socket.destroy());
}

async function raiseRetention(address: string): Promise<void> {
  const connection = Connection.lazy({ address });
  try {
    await connection.withDeadline(Date.now() + PROBE_TIMEOUT_MS, () =>
      connection.workflowService.updateNamespace({
        namespace: NAMESPACE,
        config: { workflowExecutionRetentionTtl: msToTs(RETENTION) },
      }),
    );
  } finally {
    await connection.close();
  }
}

export async function startTemporal(options: TemporalOptions): Promise<EmbeddedTemporal> {
  const file = await temporalBinary(TEMPORAL_CLI);
  const folder = resolve(options.dataDir, 'temporal');
  return launch('Temporal', folder, async () => {
    const port = await choosePort('Temporal', options.port);
    const uiPort =
      options.ui === false ? undefined : await choosePort('Temporal UI', options.uiPort);
    const address = `${LOOPBACK}:${port}`;
    const uiUrl = uiPort === undefined ? undefined : `http://${LOOPBACK}:${uiPort}`;
    const args = [...serverArgs(folder, port), ...(await uiFlags(file, uiPort))];
    return {
      command: { file, args, options: { cwd: folder, env: serverEnvironment() } },
      endpoints: { address, namespace: NAMESPACE, port, uiPort, uiUrl },
      async probe() {
        await knock(port);
        if (uiPort !== undefined) await knock(uiPort);
        await raiseRetention(address);
      },
    };
  });
}
