import { outcomes } from '../../src/sandbox/index.ts';
import { startTestStack } from '../support/stack.ts';

const SCRIPTS = [outcomes.pm.paidInFull, outcomes.pm.lateReturnMidway, outcomes.pm.nsfOnceThenPaid];

/** Three debts of 400.00 through six weeks. `disturb` runs on the way. */
async function ledgerAfter(disturb) {
  const stack = await startTestStack();
  try {
    const ids = [];
    for (const script of SCRIPTS) {
      ids.push(await stack.refer());
      await stack.attach(ids.at(-1), script, { payDate: '2026-01-02', payFrequency: 'WEEKLY' });
    }
    await stack.advanceTo('2026-01-08T15:00:00Z');
    await disturb(stack);
    await stack.advanceTo('2026-02-13T15:00:00Z');
    const debts = [];
    for (const id of ids) {
      const { status, balance, parts } = await stack.debt(id);
      const entries = (await stack.ledger(id)).filter(({ gross }) => gross !== '0.00').length;
      debts.push({ status, balance, parts, entries });
    }
    const { accounts } = await stack.get('/v1/ledger');
    return { debts, accounts, theirs: (await stack.control.books()).total };
  } finally {
    await stack.stop();
  }
}

let undisturbed;
beforeAll(async () => (undisturbed = await ledgerAfter(() => {})), 240_000);

test('stopping the stack midway and starting it again gives the same ledger', async () => {
  expect(undisturbed.debts.map(({ balance }) => balance)).toEqual(['0.00', '300.00', '0.00']);
  const restarted = await ledgerAfter(async (stack) => {
    await stack.advanceTo('2026-01-20T15:00:00Z');
    await stack.post('/v1/collections');
    await stack.restart();
  });
  expect(restarted).toEqual(undisturbed);
}, 240_000);

test("PM's files coming late, twice and newest first give the same balances", async () => {
  const shuffled = await ledgerAfter(async (stack) => {
    await stack.control.addFault({ kind: 'withholdFile', match: 'pm/outbound' });
    await stack.advanceTo('2026-02-12T15:00:00Z');
    await stack.control.clearFaults();
    const names = (await stack.control.issuedFiles('pm/outbound')).map(({ name }) => name);
    for (const name of names.toReversed()) {
      const content = await stack.control.readFile('pm/outbound', name);
      if (content.length > 0) await stack.upload(name, content);
    }
    await stack.control.releaseFiles();
  });
  const outline = ({ debts, accounts }) => [
    debts.map((d) => [d.status, d.balance, d.parts]),
    accounts,
  ];
  expect(outline(shuffled)).toEqual(outline(undisturbed));
}, 240_000);
