import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { Client, Connection } from '@temporalio/client';
import pg from 'pg';
import { lockFolder } from '../../src/runtime/embedded/folder-lock.ts';
import { startPostgres } from '../../src/runtime/embedded/postgres.ts';
import { liveProcess } from '../../src/runtime/embedded/processes.ts';
import { startTemporal } from '../../src/runtime/embedded/temporal.ts';
import { packageRoot } from '../../src/runtime/package-root.ts';
import { until } from '../support/until.ts';
import { scratchFolder, writeFiles } from './scratch-folder.ts';

const dataDir = scratchFolder();
const cleanups = [];

afterEach(() => Promise.all(cleanups.splice(0).map((cleanup) => cleanup())));

async function started(starting) {
  const server = await starting;
  cleanups.push(server.stop);
  return server;
}

async function query(url, text) {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(text).finally(() => client.end())).rows;
}

async function temporalClient({ address }) {
  const connection = await Connection.connect({ address });
  cleanups.push(() => connection.close());
  return new Client({ connection });
}

/** The owner leads its own process group, as a command typed in a terminal does. */
async function startOwner() {
  const owner = spawn(
    process.execPath,
    [join(packageRoot, 'test/runtime/embedded-owner.js'), dataDir],
    { detached: true, stdio: ['ignore', 'pipe', 'inherit'] },
  );
  cleanups.push(() => owner.kill('SIGKILL'));
  const [line] = await once(createInterface(owner.stdout), 'line');
  const family = execFileSync('pgrep', ['-P', String(owner.pid)], { encoding: 'utf8' });
  return { owner, children: family.trim().split('\n').map(Number), ...JSON.parse(line) };
}

const allEnd = (pids) => until('the processes end', () => !pids.some(liveProcess));

describe('Postgres', () => {
  test('listens on loopback only, syncs its writes and wants its password', async () => {
    const { url } = await started(startPostgres({ dataDir }));
    expect(await query(url, 'show listen_addresses')).toEqual([{ listen_addresses: '127.0.0.1' }]);
    expect(await query(url, 'show fsync')).toEqual([{ fsync: 'on' }]);
    expect(await query(url, "select lower('PEÑA')")).toEqual([{ lower: 'peña' }]);
    const mistyped = Object.assign(new URL(url), { password: 'mistyped' });
    await expect(query(mistyped.href, 'select')).rejects.toThrow('password authentication failed');
  });

  test('is back at the same URL after kill -9, with what it had committed', async () => {
    const first = await started(startPostgres({ dataDir }));
    await query(first.url, 'create table survivor as select 85 as amount');
    process.kill(first.pid, 'SIGKILL');
    await started(startPostgres({ dataDir, port: first.port }));
    expect(await query(first.url, 'table survivor')).toEqual([{ amount: 85 }]);
  });

  test('refuses a second stack on its data folder, and the first carries on', async () => {
    const { url } = await started(startPostgres({ dataDir }));
    await expect(startPostgres({ dataDir })).rejects.toThrow(
      `is in use by another Dunlin (pid ${process.pid})`,
    );
    expect(await query(url, 'select 1 as up')).toEqual([{ up: 1 }]);
  });

  test('leaves alone a process that has since been given its old pid', async () => {
    const bystander = spawn('sleep', ['600']);
    cleanups.push(() => bystander.kill());
    await (await startPostgres({ dataDir })).stop();
    writeFiles(join(dataDir, 'postgres'), {
      'server.pid': `${bystander.pid}\n1\n600`,
      'data/postmaster.pid': `${bystander.pid}\n`,
      [`lock/${bystander.pid}_1_claim`]: '',
    });
    await started(startPostgres({ dataDir }));
    expect(liveProcess(bystander.pid)?.commandLine).toBe('sleep 600');
  });
});

describe('Temporal', () => {
  test('serves its UI and keeps closed workflows for a year', async () => {
    const temporal = await started(startTemporal({ dataDir }));
    expect((await fetch(temporal.uiUrl)).status).toBe(200);
    const { workflowService } = await temporalClient(temporal);
    const { config } = await workflowService.describeNamespace({ namespace: temporal.namespace });
    expect(Number(config.workflowExecutionRetentionTtl.seconds)).toBe(365 * 86_400);
  });

  test('is back on the same ports after kill -9, with the workflows it had accepted', async () => {
    const first = await started(startTemporal({ dataDir }));
    const { workflow } = await temporalClient(first);
    await workflow.start('any', { workflowId: 'survivor', taskQueue: 'none' });
    process.kill(first.pid, 'SIGKILL');
    await started(startTemporal({ dataDir, port: first.port, uiPort: first.uiPort }));
    const { status } = await workflow.getHandle('survivor').describe();
    expect(status.name).toBe('RUNNING');
  });

  test('says why it could not start, and where its log is', async () => {
    const damaged = scratchFolder({ 'temporal/temporal.db': 'not a database'.repeat(100) });
    await expect(startTemporal({ dataDir: damaged, ui: false })).rejects.toThrow(
      /Temporal did not start \(see .*server\.log\).*not a database/,
    );
  });
});

test.each([
  ['Postgres', (port) => startPostgres({ dataDir, port })],
  ['Temporal', (port) => startTemporal({ dataDir, port })],
  ['Temporal UI', (uiPort) => startTemporal({ dataDir, uiPort })],
])('a busy port is named, with %s as what wanted it', async (purpose, start) => {
  const occupant = createServer().listen(0, '127.0.0.1');
  cleanups.push(() => occupant.close());
  await once(occupant, 'listening');
  const { port } = occupant.address();
  await expect(start(port)).rejects.toThrow(
    `Port ${port}, wanted for ${purpose}, is already in use`,
  );
});

test('of several stacks that reach for one folder, one gets it', async () => {
  const folder = scratchFolder();
  const attempts = await Promise.allSettled([1, 2, 3].map(() => lockFolder(folder)));
  expect(attempts.filter(({ status }) => status === 'fulfilled')).toHaveLength(1);
});

describe('the process that owns the servers', () => {
  test('can still write after Ctrl-C, and then leaves no process behind', async () => {
    const { owner, children } = await startOwner();
    process.kill(-owner.pid, 'SIGINT');
    expect(await once(owner, 'exit')).toEqual([0, null]);
    await allEnd(children);
    const { url } = await started(startPostgres({ dataDir }));
    expect(await query(url, 'table last_write')).toEqual([{ note: 'made' }]);
  });

  test('takes them with it even on kill -9', async () => {
    const { owner, postgres, temporal, children } = await startOwner();
    expect(children).toEqual(expect.arrayContaining([postgres.pid, temporal.pid]));
    owner.kill('SIGKILL');
    await allEnd(children);
  });

  test('may die with its watchers: the next start replaces the orphans', async () => {
    const { owner, postgres, temporal, children } = await startOwner();
    const servers = [postgres.pid, temporal.pid];
    for (const pid of children) if (!servers.includes(pid)) process.kill(pid, 'SIGKILL');
    owner.kill('SIGKILL');
    await once(owner, 'exit');
    expect(servers.filter(liveProcess)).toEqual(servers);

    await started(startPostgres({ dataDir, port: postgres.port }));
    await started(startTemporal({ dataDir, port: temporal.port, ui: false }));
    expect(servers.filter(liveProcess)).toEqual([]);
  });
});
