// An API and a worker as processes, on a Postgres and a Temporal of this file's own, which are lost
// in turn. One debt of 400.00 is collected in four weekly checks of 100.00 through all of it.
import { execFileSync } from 'node:child_process';
import { chownSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startPostgres } from '../../src/runtime/embedded/postgres.ts';
import { startTemporal } from '../../src/runtime/embedded/temporal.ts';
import { sql } from '../../src/store/sql.ts';
import { scratchFolder } from '../runtime/scratch-folder.ts';
import { prepareDeployment } from '../support/processes.ts';
import { freshNamespace } from '../support/servers.ts';
import { apiClient } from '../support/stack.ts';
import { until } from '../support/until.ts';

const dataDir = scratchFolder();
const backupDir = scratchFolder();
let postgres, temporal, deployment, api, worker, client, debtId;

const statusOf = async ({ url }, path) => (await fetch(url + path)).status;
const untilReady = () =>
  until('both are ready again', async () => {
    return (await statusOf(api, '/readyz')) === 200 && (await statusOf(worker, '/readyz')) === 200;
  });

async function startBoth(changes) {
  [api, worker] = await Promise.all(['api', 'worker'].map((it) => deployment.start(it, changes)));
}

/** Postgres's low-level base backup, of a running server: what pg_basebackup does over the wire. */
function takeBaseBackup() {
  const copy = (from, to) => execFileSync('cp', ['-Rp', join(dataDir, from), join(backupDir, to)]);
  return deployment.db.session(async (session) => {
    await session.run(sql`select pg_backup_start('nightly', fast => true)`);
    copy('postgres', '.');
    const { labelfile } = await session.one(sql`select labelfile from pg_backup_stop(false)`);
    copy('postgres/data/pg_wal', 'postgres/data');
    const data = join(backupDir, 'postgres/data');
    writeFileSync(join(data, 'backup_label'), labelfile);
    chownSync(join(data, 'backup_label'), statSync(data).uid, statSync(data).gid);
    for (const ofTheRunningServer of ['lock', 'server.pid', 'data/postmaster.pid']) {
      rmSync(join(backupDir, 'postgres', ofTheRunningServer), { recursive: true });
    }
  });
}

describe('one debt through every loss', () => {
  beforeAll(async () => {
    [postgres, temporal] = await Promise.all([
      startPostgres({ dataDir }),
      startTemporal({ dataDir, ui: false }),
    ]);
    deployment = await prepareDeployment({
      DATABASE_URL: postgres.url,
      TEMPORAL_ADDRESS: temporal.address,
    });
    await startBoth();
    client = apiClient(() => api.url, deployment.apiKey);
    debtId = await client.refer();
    await client.settle();
  });

  afterAll(async () => {
    await deployment?.stop();
    await Promise.all([postgres?.stop(), temporal?.stop()]);
  });

  test('without Postgres both stay alive and say that they are not ready, then carry on', async () => {
    await postgres.stop();
    for (const running of [api, worker]) {
      expect(await statusOf(running, '/healthz')).toBe(200);
      expect(await statusOf(running, '/readyz')).toBe(503);
    }
    const metrics = await (await fetch(`${worker.url}/metrics`)).text();
    expect(metrics).toMatch(/^dunlin_postgres_up 0$/m);
    expect(metrics).not.toContain('dunlin_outbox_lag_seconds');

    postgres = await startPostgres({ dataDir, port: postgres.port });
    await untilReady();
    expect(await client.debt(debtId)).toMatchObject({ status: 'awaiting-authorization' });
  });

  test('without Temporal the API still takes work, which is done when it is back', async () => {
    process.kill(temporal.pid, 'SIGKILL');
    await temporal.exited;
    await client.attach(debtId, undefined, { payDate: '2026-01-02', payFrequency: 'WEEKLY' });

    temporal = await startTemporal({ dataDir, port: temporal.port, ui: false });
    await untilReady();
    await client.advanceDays(1);
    expect(await client.debt(debtId)).toMatchObject({ status: 'collecting' });
  });

  test('a restored backup catches up from files sent again, and nothing is placed twice', async () => {
    const { control } = deployment;
    await takeBaseBackup();
    // The first check goes on Friday the 9th and settles on Wednesday the 14th.
    await client.advanceTo('2026-01-15T15:00:00Z');
    expect(await client.debt(debtId)).toMatchObject({ balance: '300.00' });

    await Promise.all([api.stop('SIGKILL'), worker.stop('SIGKILL')]);
    await Promise.all([postgres.stop(), temporal.stop()]);
    postgres = await startPostgres({ dataDir: backupDir, port: postgres.port });
    const { address, namespace } = await freshNamespace();
    await startBoth({ TEMPORAL_ADDRESS: address, TEMPORAL_NAMESPACE: namespace });
    expect(await client.debt(debtId)).toMatchObject({ balance: '400.00' });

    for (const { name } of await control.issuedFiles('pm/outbound')) {
      await control.repeatFile('pm/outbound', name);
    }
    // The second check settles on Thursday the 22nd, after the holiday.
    await client.advanceTo('2026-01-23T15:00:00Z');
    const debt = await client.debt(debtId);
    expect(debt).toMatchObject({ status: 'collecting', balance: '200.00' });
    expect(debt.placements).toHaveLength(1);
    expect(await control.books()).toMatchObject({
      total: { collected: '200.00' },
      doubleCharges: 0,
    });
  });
});
