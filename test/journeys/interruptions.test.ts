import { outcomes } from '../../src/sandbox/index.ts';
import { startTestStack } from '../support/stack.ts';

const DEBTS = [
  [outcomes.pm.paidInFull, '200.00'],
  [outcomes.pm.lateReturnMidway, '200.00'],
  [outcomes.pm.nsfOnceThenPaid, '400.00'],
];

// Three debts of 400.00. All three are paid, then one check of 200.00 comes back. The fee is 25%.
const UNDISTURBED = {
  debts: [
    ['paid', '0.00'],
    ['reopened', '200.00'],
    ['paid', '0.00'],
  ],
  accounts: expect.objectContaining({
    principal: '200.00',
    processor: '750.00',
    fees: '250.00',
    due_to_ccu: '-1000.00',
    suspense: '0.00',
    debtor_credit: '0.00',
  }),
  theirs: expect.objectContaining({ collected: '1000.00', net: '750.00' }),
};

/** The last money moves on 23 January, when the late return is debited. */
const ALL_OVER = '2026-01-24T15:00:00Z';

async function ledgerAfter(disturb) {
  const stack = await startTestStack();
  try {
    const ids = [];
    for (const [script, checkSize] of DEBTS) {
      ids.push(await stack.refer());
      const paydays = { payDate: '2026-01-02', payFrequency: 'WEEKLY' };
      await stack.attach(ids.at(-1), script, { ...paydays, checkSize });
    }
    await stack.advanceDays(1);
    await disturb(stack);
    await stack.advanceTo('2026-01-25T15:00:00Z');
    const debts = await Promise.all(ids.map(stack.debt));
    return {
      debts: debts.map(({ status, balance }) => [status, balance]),
      accounts: (await stack.get('/v1/ledger')).accounts,
      theirs: (await stack.control.books()).total,
    };
  } finally {
    await stack.stop();
  }
}

test('stopping the stack midway and starting it again gives the same ledger', async () => {
  const restarted = await ledgerAfter(async (stack) => {
    // The first settlement is waiting to be collected, and the stop catches it on its way in.
    await stack.advanceTo('2026-01-15T12:00:00Z');
    await stack.post('/v1/collections');
    await stack.restart();
  });
  expect(restarted).toEqual(UNDISTURBED);
}, 240_000);

test("PM's files coming late, twice and newest first give the same ledger", async () => {
  const shuffled = await ledgerAfter(async (stack) => {
    await stack.control.addFault({ kind: 'withholdFile', match: 'pm/outbound' });
    await stack.advanceTo(ALL_OVER);
    await stack.control.clearFaults();
    const names = (await stack.control.issuedFiles('pm/outbound')).map(({ name }) => name);
    for (const name of names.toReversed()) {
      const content = await stack.control.readFile('pm/outbound', name);
      if (content.length > 0) await stack.upload(name, content);
    }
    await stack.control.releaseFiles();
  });
  expect(shuffled).toEqual(UNDISTURBED);
}, 240_000);
