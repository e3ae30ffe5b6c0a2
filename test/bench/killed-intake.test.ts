import { sql } from '../../src/store/sql.ts';
import { prepareDeployment } from '../support/processes.ts';
import { referralLine } from '../support/rpcs.ts';
import { apiClient } from '../support/stack.ts';
import { until } from '../support/until.ts';

// A referral is posted 4,000 rows at a time.
const ROWS = 4_050;
const body = Array.from({ length: ROWS }, (_, at) =>
  referralLine({ debtorNumber: String(1_000_000 + at) }),
).join('');

let deployment;
beforeAll(async () => (deployment = await prepareDeployment()), 120_000);
afterAll(() => deployment?.stop());

test('an intake shows how far it has got, and resumes there when its worker is killed', async () => {
  const { db } = deployment;
  const [server, worker] = await Promise.all([deployment.start('api'), deployment.start('worker')]);
  const api = apiClient(() => server.url, deployment.apiKey);
  const fileOnce = (description, isSo) =>
    until(description, async () => (await api.get('/v1/files?direction=in')).items.find(isSo), {
      timeoutMs: 120_000,
    });

  await db.transaction(async (trx) => {
    // The second batch has to wait for this row, with its debts written and not committed.
    await trx.run(sql`insert into outbox (debt_id, urgent) values ('D00004001', false)`);
    await api.call('POST', '/v1/files?name=referral.txt', { body });
    const partWay = await fileOnce('a batch is in', ({ throughLine }) => throughLine > 0);
    expect(partWay).toMatchObject({ status: 'posting', throughLine: 4_000, accepted: 4_000 });
    await worker.stop('SIGKILL');
    await trx.run(sql`delete from outbox where debt_id = 'D00004001'`);
  });

  await deployment.start('worker');
  const file = await fileOnce('it is posted', ({ status }) => status === 'posted');
  expect(file).toMatchObject({ throughLine: ROWS, accepted: ROWS, repeated: 0, rejected: 0 });
  const books = await db.one(sql`select count(*), sum(principal) as owed from ledger`);
  expect(books).toEqual({ count: ROWS, owed: '1620000.00' });
  const [{ id }] = (await api.get('/v1/files?kind=ccu-acknowledgement')).items;
  const acknowledgement = String(await api.get(`/v1/files/${id}/content`));
  expect(acknowledgement.match(/"Accepted"/g)).toHaveLength(ROWS);
}, 300_000);
