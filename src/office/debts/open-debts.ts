import { foldFacts } from '../../domain/debt.ts';
import type { Referral } from '../../domain/debtor.ts';
import { totalOf } from '../../domain/ledger.ts';
import { Money } from '../../domain/money.ts';
import { standingOf } from '../../domain/standing.ts';
import { appendFacts } from '../../store/facts.ts';
import { insertEntries } from '../../store/ledger.ts';
import { insertDebts, takeDebtIds } from '../../store/referrals.ts';
import { inheritHolds } from '../holds/inherit-holds.ts';
import type { Work } from '../office.ts';
import { gapsOf, searchNameOf } from './details.ts';

export interface Opening {
  referral: Referral;
  digest: Buffer;
  generation: number;
  source?: { fileId: number; line: number };
}

/** What is sealed of a referral. */
export type DebtorSecrets = Pick<Referral, 'ssn' | 'birthDate' | 'notes'>;

/** Puts debts on the books, and resolves to their ids in order. Call under `lockIntake`. */
export async function openDebts(work: Work, openings: readonly Opening[]): Promise<string[]> {
  const { trx, keyring, today } = work;
  const ids = await takeDebtIds(trx, openings.length);
  const debts = openings.map((opening, at) => {
    const { ssn, birthDate, notes } = opening.referral;
    const amount = totalOf(opening.referral);
    const body = { type: 'referred' as const, amount, gaps: gapsOf(opening.referral) };
    const debt = foldFacts([{ ...body, seq: 1, date: today }]);
    return {
      ...opening,
      id: ids[at] ?? '',
      body,
      searchName: searchNameOf(opening.referral),
      sealed: keyring.seal(JSON.stringify({ ssn, birthDate, notes } satisfies DebtorSecrets)),
      standing: standingOf(debt, today, work.settings.policy),
    };
  });

  await insertDebts(trx, today, debts);
  await insertEntries(
    trx,
    work.actor,
    debts.map(({ id, referral: { interest, principal, other }, body, source }) => ({
      kind: 'referral',
      rail: 'ccu',
      date: today,
      debtId: id,
      source,
      gross: Money.ZERO,
      lines: { interest, principal, other, referred: Money.negate(body.amount) },
    })),
  );
  await appendFacts(
    work,
    debts.map(({ id, body }) => ({ debtId: id, body })),
    new Map(),
  );
  await inheritHolds(
    work,
    debts.map(({ id, referral }) => ({ debtId: id, debtorNumber: referral.debtorNumber })),
  );
  return ids;
}
