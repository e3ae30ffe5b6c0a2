// The sandbox draws four equal checks, weekly, and withholds 25%. Each debt here owes 400.00, so a
// check is 100.00, its fee 25.00 and its net 75.00.
import { outcomes } from '../../src/sandbox/index.ts';
import { startTestStack } from '../support/stack.ts';

const { pm } = outcomes;
let stack;
const ids = {};
const seenAfterPull = {};

const typesOf = async (id) => (await stack.timeline(id)).map(({ type }) => type);
const moneyOf = async (id) =>
  (await stack.ledger(id)).slice(1).map(({ gross, fee, net }) => [gross, fee, net]);
const CHECK = ['100.00', '25.00', '75.00'];

beforeAll(async () => {
  stack = await startTestStack();
  const scripts = {
    paid: pm.paidInFull,
    resubmitted: pm.nsfOnceThenPaid,
    maxNsf: pm.maxNsf,
    closed: pm.closedAfterOneCheck,
    invalid: pm.invalid,
    notQualified: pm.notQualified,
    unknown: pm.unknownStop,
    pulled: pm.paidInFull,
    reopened: pm.lateReturnAfterPaid,
  };
  for (const [name, script] of Object.entries(scripts)) {
    ids[name] = await stack.refer({ principal: '250.00', interest: '120.00', other: '30.00' });
    await stack.attach(ids[name], script, { payDate: '2026-01-02', payFrequency: 'WEEKLY' });
  }
  // The first check goes on Friday the 9th and settles on Wednesday the 14th.
  await stack.advanceTo('2026-01-12T15:00:00Z');
  await stack.post(`/v1/debts/${ids.pulled}/pull`);
  await stack.advanceDays(1);
  Object.assign(seenAfterPull, await stack.debt(ids.pulled));
  await stack.advanceTo('2026-02-25T15:00:00Z');
}, 240_000);

afterAll(() => stack?.stop());

test('a debt collected in full is paid, and waits out the return window', async () => {
  expect(await stack.debt(ids.paid)).toMatchObject({
    status: 'paid',
    waitingFor: 'return-window',
    balance: '0.00',
    // The last check went on 30 January and settled on 4 February; 60 days on is 5 April.
    dueOn: '2026-04-06',
    placements: [{ collected: '400.00', stop: { reason: 'collected-in-full' }, finished: true }],
  });
  expect(await moneyOf(ids.paid)).toEqual([CHECK, CHECK, CHECK, CHECK]);
});

test('a check pays interest first, then principal, and is due to CCU gross', async () => {
  const [, , second] = await stack.ledger(ids.paid);
  expect(Object.fromEntries(second.lines.map(({ account, amount }) => [account, amount]))).toEqual({
    interest: '-20.00',
    principal: '-80.00',
    referred: '100.00',
    due_to_ccu: '-100.00',
    processor: '75.00',
    fees: '25.00',
  });
});

test('a check returned for insufficient funds is resubmitted, and only settlements count', async () => {
  const types = await typesOf(ids.resubmitted);
  expect(types.filter((type) => type === 'check-submitted')).toHaveLength(5);
  expect(types.filter((type) => type === 'check-lapsed')).toHaveLength(1);
  expect(await moneyOf(ids.resubmitted)).toEqual([CHECK, CHECK, CHECK, CHECK]);
  expect(await stack.debt(ids.resubmitted)).toMatchObject({ status: 'paid', inFlight: '0.00' });
});

test.each([
  ['maxNsf', 'max-nsf', '400.00'],
  ['closed', 'ineligible-return', '300.00'],
  ['notQualified', 'not-qualified', '400.00'],
  ['unknown', 'unknown', '300.00'],
])('after %s it stops, and needs a new authorization', async (name, reason, balance) => {
  expect(await stack.debt(ids[name])).toMatchObject({
    status: 'stopped',
    waitingFor: 'new-authorization',
    balance,
    collectable: balance,
    placements: [{ stop: { reason } }],
  });
  const again = await stack.call('POST', `/v1/debts/${ids[name]}/place`);
  expect(again).toMatchObject({ status: 409, body: { code: 'needs-authorization' } });
});

test('an invalid row waits for a correction, and keeps its authorization', async () => {
  expect(await stack.debt(ids.invalid)).toMatchObject({
    status: 'stopped',
    waitingFor: 'correction',
    collectable: '400.00',
    authorizations: [{ ended: null }],
  });
});

test('a check submitted before a pull stays in flight, then settles and is posted', async () => {
  expect(seenAfterPull).toMatchObject({
    status: 'stopped',
    balance: '400.00',
    inFlight: '100.00',
    collectable: '300.00',
  });
  const types = await typesOf(ids.pulled);
  expect(types.indexOf('check-settled')).toBeGreaterThan(types.indexOf('placement-stopped'));
  expect(await stack.debt(ids.pulled)).toMatchObject({
    balance: '300.00',
    waitingFor: 'instruction',
  });
});

test('a late return reopens a paid debt, and restores the split and the fee', async () => {
  expect(await stack.debt(ids.reopened)).toMatchObject({
    status: 'reopened',
    waitingFor: 'new-authorization',
    balance: '100.00',
    parts: { interest: '0.00', principal: '70.00', other: '30.00' },
  });
  expect((await moneyOf(ids.reopened)).at(-1)).toEqual(['-100.00', '-25.00', '-75.00']);
});

test("the ledger equals the sandbox's own books", async () => {
  // 400 + 400 + 100 + 100 + 100 + 300
  const expected = { collected: '1400.00', fees: '350.00' };
  expect((await stack.control.books()).rails.pm).toMatchObject(expected);
  expect(await stack.get('/v1/ledger')).toMatchObject({ balanced: true, rails: [expected] });
});

test('each workflow has published the status that the facts give', async () => {
  for (const { id, status } of (await stack.get('/v1/debts')).items) {
    const debt = await stack.debt(id);
    const described = await stack.office.temporal.workflow.getHandle(debt.workflowId).describe();
    expect([status, ...described.searchAttributes.DebtStatus]).toEqual([debt.status, debt.status]);
  }
});

test('a debt paid in four checks stays within 100 history events', async () => {
  const { workflowId } = await stack.debt(ids.paid);
  const { historyLength } = await stack.office.temporal.workflow.getHandle(workflowId).describe();
  expect(historyLength).toBeLessThanOrEqual(100);
});

test('a pulled debt is placed again under a fresh id, for what is left', async () => {
  await stack.post(`/v1/debts/${ids.pulled}/place`);
  expect(await stack.post('/v1/placements')).toMatchObject({ debts: 1 });
  await stack.settle();
  const placed = (await stack.control.books()).placements.filter(({ id }) =>
    id.startsWith(ids.pulled),
  );
  expect(placed.map(({ id, balance }) => [id, balance])).toEqual([
    [`${ids.pulled}P1`, '400.00'],
    [`${ids.pulled}P2`, '300.00'],
  ]);
});
