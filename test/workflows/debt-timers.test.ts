// Production has no clock to advance: a debt is woken by its own durable timer, or not at all.
import { Worker } from '@temporalio/worker';
import { createActivities } from '../../activities/index.ts';
import { addDays } from '../../src/domain/books/dates.ts';
import { businessDateOf } from '../../src/domain/books/eastern-time.ts';
import { postMoney } from '../../src/office/books/post-money.ts';
import { wallClock } from '../../src/office/clock.ts';
import { deliverFacts } from '../../src/office/engine/deliver.ts';
import { workflowBundlePath } from '../../src/runtime/package-root.ts';
import { recordFacts } from '../../src/store/books/facts.ts';
import { queueDeliveries } from '../../src/store/books/outbox.ts';
import { listDebts, MAY_BE_OPEN } from '../../src/store/debts/debts.ts';
import { sql } from '../../src/store/sql.ts';
import { openTestOffice } from '../support/office.ts';
import { timeSkippingEnvironment } from '../support/servers.ts';

let desk;
let environment;
beforeAll(async () => {
  [desk, environment] = await Promise.all([openTestOffice(), timeSkippingEnvironment()]);
  Object.assign(desk.office, { clock: wallClock });
});
afterAll(() => Promise.all([desk?.close(), environment?.teardown()]));

test('a paid debt sleeps through the return window on one timer, closes, and is revived by a return but not by its last letter', async () => {
  const office = { ...desk.office, temporal: environment.client };
  await environment.connection.operatorService.addSearchAttributes({
    namespace: 'default',
    searchAttributes: { DebtId: 2, DebtStatus: 2, ClientNumber: 2, DebtorNumber: 2 },
  });
  const worker = await Worker.create({
    connection: environment.nativeConnection,
    taskQueue: office.settings.temporal.taskQueue,
    workflowBundle: { codePath: workflowBundlePath },
    activities: createActivities(office),
  });
  const { today } = await wallClock.read();
  const debtId = await desk.refer();
  const money = { rail: 'outside', date: today, debtId, amount: '400.00', through: 'bank' };
  const fact = { outsidePaymentId: 'check', amount: '400.00' };
  const post = async (movement) => {
    await desk.work((work) => postMoney(work, [{ ...money, ...movement }]));
    await deliverFacts(office, { urgent: true });
  };
  const mail = (letter) => {
    const body = {
      type: 'letter-sent',
      letterId: debtId + letter,
      kind: 'paid-in-full',
      by: 'paper',
    };
    return desk.work((work) => recordFacts(work, [{ debtId, body }]));
  };
  const handle = environment.client.workflow.getHandle((await desk.debt(debtId)).workflowId);
  const statusOnRecord = async () => (await listDebts(office.db, { limit: 1 }))[0].status;

  await worker.runUntil(async () => {
    await post({ key: 'in', kind: 'receipt', fact: { ...fact, type: 'outside-payment-recorded' } });
    await environment.sleep('59 days');
    expect(await statusOnRecord()).toBe('paid');
    await environment.sleep('4 days');
    expect(await handle.result()).toEqual({ status: 'closed', waitingFor: 'nothing' });
    const timers = (await handle.fetchHistory()).events.filter((e) => e.timerFiredEventAttributes);
    expect(
      timers.map(({ eventTime }) => businessDateOf(new Date(eventTime.seconds * 1000))),
    ).toEqual([addDays(today, 61)]);

    const { runId } = await handle.describe();
    await queueDeliveries(office.db, [{ debtId, afterSeq: 1 }], { urgent: true });
    await mail('L1');
    await deliverFacts(office, { urgent: true });
    expect(await handle.describe()).toMatchObject({ runId });
    expect(await office.db.value(sql`select count(*) from outbox`)).toBe(0);
    expect(await office.db.value(sql`select ${MAY_BE_OPEN} from debts`)).toBe(false);

    await mail('L2');
    const reversed = { ...fact, type: 'outside-payment-reversed' };
    await post({ key: 'out', kind: 'reversal', refersTo: 'in', fact: reversed });
    await environment.sleep('1 hour');
    expect(await statusOnRecord()).toBe('reopened');
  });
});
