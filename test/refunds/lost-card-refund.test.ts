import { payRefund } from '../../src/office/refunds/pay.ts';
import { requestRefund } from '../../src/office/refunds/request.ts';
import { viewRefund } from '../../src/office/refunds/view.ts';
import { sql } from '../../src/store/sql.ts';
import { openDesk } from '../payments/desk.ts';
import { byCard } from '../payments/paying.ts';

let desk;
beforeAll(async () => (desk = await openDesk()), 120_000);
afterAll(() => desk?.close());

/** Payliance first tries to make a void of every refund, and may list it as what it became. */
async function* refundsAsVoids(range) {
  for await (const row of desk.office.card.queryTransactions(range)) {
    yield row.transactionType === 'refund' ? { ...row, transactionType: 'void' } : row;
  }
}

test('a refund whose answer was lost is not sent again when it is listed as a void', async () => {
  const { id: paymentId, debtId } = await desk.pay(byCard());
  await desk.advanceTo('2026-01-06');
  const request = { reason: 'error', paymentId, amount: '25.00' };
  const id = await desk.work((work) => requestRefund(work, debtId, request));
  await desk.control.addFault({ kind: 'dropAfterAccepting', match: 'card/refund', count: 1 });
  await payRefund(desk.office, id);
  await desk.office.db.run(sql`update transfers set lands_by = now() - interval '1 second'`);

  const card = { ...desk.office.card, queryTransactions: refundsAsVoids };
  await payRefund({ ...desk.office, card }, id);
  expect(await viewRefund(desk.office, id)).toMatchObject({ status: 'paid' });
  await desk.advanceTo('2026-01-07');
  expect((await desk.control.books()).rails.card.refunds).toBe('25.00');
});
