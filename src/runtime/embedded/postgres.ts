import { resolve } from 'node:path';
import pg from 'pg';
import { launch } from './launch.ts';
import { choosePort, LOOPBACK } from './ports.ts';
import { prepareCluster, SUPERUSER } from './postgres-cluster.ts';
import type { ServerProcess } from './server-process.ts';

export interface PostgresOptions {
  /** Postgres keeps everything in this folder's postgres/. */
  readonly dataDir: string;
  /** Any free port if left out. */
  readonly port?: number;
}

export interface EmbeddedPostgres extends ServerProcess {
  readonly url: string;
  readonly port: number;
}

const PROBE_TIMEOUT_MS = 5_000;

const SETTINGS = {
  listen_addresses: LOOPBACK,
  unix_socket_directories: '',
  max_connections: 200,
  timezone: 'UTC',

  // A payment that was committed must survive a power cut.
  fsync: 'on',
  synchronous_commit: 'on',

  // Sized for loading a file of 100,000 rows in one transaction.
  shared_buffers: '256MB',
  work_mem: '32MB',
  temp_buffers: '64MB',
  maintenance_work_mem: '128MB',
  max_wal_size: '2GB',
  random_page_cost: 1.1,
  // Parallel queries draw on /dev/shm, of which a container has only 64 MB.
  max_parallel_workers_per_gather: 0,

  // A failed statement's text and details can quote a debtor's data.
  log_error_verbosity: 'terse',
  log_min_error_statement: 'panic',
};

async function connectOnce(url: string): Promise<void> {
  const client = new pg.Client({
    connectionString: url,
    connectionTimeoutMillis: PROBE_TIMEOUT_MS,
    ssl: false,
  });
  client.on('error', () => {});
  await client.connect();
  await client.end();
}

export function startPostgres(options: PostgresOptions): Promise<EmbeddedPostgres> {
  const folder = resolve(options.dataDir, 'postgres');
  return launch('Postgres', folder, async () => {
    const cluster = await prepareCluster(folder);
    const port = await choosePort('Postgres', options.port);
    const url = `postgres://${SUPERUSER}:${cluster.password}@${LOOPBACK}:${port}/postgres`;
    const settings = Object.entries({ port, ...SETTINGS });
    return {
      command: cluster.serverCommand(settings.map(([name, value]) => `--${name}=${value}`)),
      endpoints: { url, port },
      probe: () => connectOnce(url),
    };
  });
}
