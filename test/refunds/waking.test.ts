import { syncAch } from '../../src/office/payments/sync-ach.ts';
import { sql } from '../../src/store/sql.ts';
import { byBank } from '../payments/paying.ts';
import { openRefundDesk } from './desk.ts';

/** A credit sent on Monday settles on Wednesday evening. */
const PERIOD = { from: '2026-01-05', through: '2026-01-08' };

let desk;
beforeAll(async () => (desk = await openRefundDesk()), 120_000);
afterAll(() => desk?.close());

test('a refund that a report shows paid has its workflow woken to end, and only once', async () => {
  const debtId = await desk.refer();
  await desk.attach(debtId, { ...byBank().bankAccount, collectBy: 'direct' });
  await desk.receive(debtId, '450.00');
  const id = await desk.ask(debtId, { reason: 'overpayment', acceptReturnRisk: true });
  const takeWakings = () =>
    desk.office.db.run(sql`delete from workflow_starts where workflow_id = ${`refund-${id}`}`);
  await desk.send(id);
  await takeWakings();
  await desk.advanceTo(PERIOD.through);

  await syncAch(desk.office, PERIOD);
  expect([(await desk.refund(id)).status, await takeWakings()]).toEqual(['paid', 1]);
  await syncAch(desk.office, PERIOD);
  expect(await takeWakings()).toBe(0);
});
