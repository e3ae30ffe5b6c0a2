import { placementObstacle } from '../../src/domain/placement-rules.ts';
import { loadDebt } from '../../src/office/debts/load.ts';
import { handBack } from '../../src/office/holds/hand-back.ts';
import { recordOutsidePayment } from '../../src/office/outside-payments/outside-payments.ts';
import { requestRefund } from '../../src/office/refunds/request.ts';
import { openTestOffice } from '../support/office.ts';

let desk;
beforeAll(async () => (desk = await openTestOffice()));
afterAll(() => desk.close());

test('a recalled debt takes a bank account only to refund a credit, and is not placed', async () => {
  const debtId = await desk.refer({ principal: '400.00' });
  await desk.work((work) => handBack(work, debtId, 'recalled'));
  await expect(desk.attach(debtId)).rejects.toMatchObject({ code: 'handed-back' });

  const check = { source: 'check', reference: '1001', amount: '425.00' };
  await desk.work((work) => recordOutsidePayment(work, debtId, check));
  await desk.attach(debtId);
  const request = { reason: 'overpayment', acceptReturnRisk: true };
  await desk.work((work) => requestRefund(work, debtId, request));

  const debt = await loadDebt(desk.office.db, debtId);
  expect(debt.refunds).toMatchObject([{ amount: '25.00', method: 'ach-credit' }]);
  expect(placementObstacle(debt)).toBe('nothing');
});
