import { once } from 'node:events';
import { connect } from 'node:net';
import { join, resolve } from 'node:path';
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

function serverArgs(folder: string, port: number, uiPort: number | undefined): string[] {
  const uiFlags = [`--ui-ip=${LOOPBACK}`, `--ui-port=${uiPort}`, '--ui-disable-news-fetch'];
  return [
    'server',
    'start-dev',
    `--ip=${LOOPBACK}`,
    `--port=${port}`,
    `--db-filename=${join(folder, 'temporal.db')}`,
    '--sqlite-pragma=journal_mode=WAL',
    '--sqlite-pragma=synchronous=NORMAL',
    '--dynamic-config-value=frontend.enableServerVersionCheck=false',
    '--log-level=error',
    ...(uiPort === undefined ? ['--headless'] : uiFlags),
  ];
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
    return {
      command: { file, args: serverArgs(folder, port, uiPort), options: { cwd: folder } },
      endpoints: { address, namespace: NAMESPACE, port, uiPort, uiUrl },
      async probe() {
        await knock(port);
        if (uiPort !== undefined) await knock(uiPort);
        await raiseRetention(address);
      },
    };
  });
}
