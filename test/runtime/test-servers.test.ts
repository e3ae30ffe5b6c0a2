import { Client, Connection } from '@temporalio/client';
import pg from 'pg';
import { freshDatabase, freshNamespace, timeSkippingEnvironment } from '../support/servers.ts';
import { until } from '../support/until.ts';

test("one test's tables are not in another's database", async () => {
  const first = new pg.Pool({ connectionString: await freshDatabase() });
  const second = new pg.Pool({ connectionString: await freshDatabase() });
  await first.query('create table marker ()');
  const { rows } = await second.query("select to_regclass('marker') as found");
  await Promise.all([first.end(), second.end()]);
  expect(rows).toEqual([{ found: null }]);
});

test('a fresh namespace takes a workflow at once', async () => {
  const { address, namespace } = await freshNamespace();
  const connection = await Connection.connect({ address });
  const client = new Client({ connection, namespace });
  const handle = await client.workflow.start('any', { workflowId: 'one', taskQueue: 'none' });
  const { status } = await handle.describe();
  await connection.close();
  expect(status.name).toBe('RUNNING');
});

test('the time-skipping server passes a month on request', async () => {
  const environment = await timeSkippingEnvironment();
  try {
    const before = await environment.currentTimeMs();
    await environment.sleep('30 days');
    expect((await environment.currentTimeMs()) - before).toBeGreaterThanOrEqual(30 * 86_400_000);
  } finally {
    await environment.teardown();
  }
});

test('a wait that runs out says what it waited for and what it last saw', async () => {
  const waiting = until('the debt is paid', () => Promise.reject(new Error('no such debt')), {
    timeoutMs: 1,
  });
  await expect(waiting).rejects.toThrow(/until the debt is paid.*threw Error: no such debt/);
});
