// Puts debts with Presentation Manager set-wise, where the API would take one at a time.
import { Money } from '../../src/domain/books/money.ts';
import { sealAccount } from '../../src/office/debts/attach-account.ts';
import { numbered, prepareFile } from '../../src/office/files/prepare-file.ts';
import { transact, type Work } from '../../src/office/office.ts';
import { foldDebts, recordFacts, type NewFact } from '../../src/store/books/facts.ts';
import { insertPlacements, markAnswered } from '../../src/store/placements/placements.ts';
import { sql } from '../../src/store/sql.ts';
import { accountNumberOf, debtIdOf, placementIdOf, ROUTING_NUMBER } from './invented-files.ts';
import type { Books } from './stack.ts';

const DEBTS_PER_FILE = 10_000;

/** Clear of the ids that Postgres gives to accounts. */
const accountIdOf = (serial: number) => -serial;

function insertAccounts(work: Work, serials: readonly number[]): Promise<void> {
  return work.trx.copy(
    'bank_accounts (id, fingerprint, routing_number, sealed_number, masked_number, type)',
    serials.map((serial) => {
      const account = { routingNumber: ROUTING_NUMBER, accountNumber: accountNumberOf(serial) };
      const { fingerprint, sealedNumber, maskedNumber } = sealAccount(work, account);
      const id = accountIdOf(serial);
      return [id, fingerprint, ROUTING_NUMBER, sealedNumber, maskedNumber, 'checking'];
    }),
  );
}

function factsOfPlacing({ today }: Work, placement: { id: string; debtId: string; amount: Money }) {
  const { id: placementId, debtId, amount } = placement;
  const terms = { instrument: 'bank', kind: 'written', collectBy: 'pm' } as const;
  const authorization = { id: `A${debtId}`, authorizedOn: today, ...terms };
  return [
    { debtId, body: { type: 'authorization-recorded', authorization } },
    { debtId, body: { type: 'placed', placementId, amount, authorizationId: authorization.id } },
  ] satisfies NewFact[];
}

async function placeSome(work: Work, serials: readonly number[]): Promise<void> {
  const debts = await foldDebts(work.trx, serials.map(debtIdOf));
  const placements = serials.map((serial) => ({
    id: placementIdOf(serial),
    debtId: debtIdOf(serial),
    bankAccountId: accountIdOf(serial),
    amount: debts.get(debtIdOf(serial))?.owed ?? Money.ZERO,
  }));
  const name = numbered('placement.csv');
  const file = await prepareFile(work, {
    kind: 'pm-placement',
    date: work.today,
    name,
    content: [],
  });
  await insertAccounts(work, serials);
  await insertPlacements(work.trx, file, placements);
  await markAnswered(work.trx, serials.map(placementIdOf));
  await recordFacts(
    work,
    placements.flatMap((placement) => factsOfPlacing(work, placement)),
  );
  await work.trx.run(sql`
    update outbox set available_at = now() + interval '1 day'
    where debt_id = any(${serials.map(debtIdOf)})`);
  // None of these debts is stopped, and the checks would have found that out long before one pays.
  await work.trx.run(sql`delete from stop_checks where debt_id = any(${serials.map(debtIdOf)})`);
}

export async function placeDebts({ office }: Books, serials: readonly number[]): Promise<void> {
  for (let from = 0; from < serials.length; from += DEBTS_PER_FILE) {
    await transact(office, (work) => placeSome(work, serials.slice(from, from + DEBTS_PER_FILE)));
  }
}
