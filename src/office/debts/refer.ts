import { Money } from '../../domain/money.ts';
import { raiseExceptions } from '../../store/exceptions.ts';
import {
  findByNumbers,
  insertConflicts,
  insertRepeats,
  lockIntake,
  type KnownDebt,
} from '../../store/referrals.ts';
import type { Work } from '../office.ts';
import { openDebts, type Opening } from './open-debts.ts';
import { numbersOf, prepareReferral, type Prepared } from './prepare-referral.ts';

export type Referred = Pick<Opening, 'referral' | 'source'> & { prepared?: Prepared };

export interface ReferralOutcome {
  debtId: string;
  outcome: 'accepted' | 'repeated' | 'conflicting';
}

type Known = Pick<KnownDebt, 'id' | 'digest' | 'handedBack'>;

async function knownByNumbers(work: Work, rows: readonly Referred[]) {
  const known = new Map<string, Known[]>();
  const asked = new Map(rows.map(({ referral }) => [numbersOf(referral), referral]));
  for (const debt of await findByNumbers(work.trx, [...asked.values()])) {
    known.set(numbersOf(debt), [...(known.get(numbersOf(debt)) ?? []), debt]);
  }
  return known;
}

function outcomeOfRepeat(digest: Buffer, generations: readonly Known[]): ReferralOutcome {
  const same = generations.findLast((debt) => !debt.handedBack && debt.digest.equals(digest));
  if (same) return { debtId: same.id, outcome: 'repeated' };
  return { debtId: generations.at(-1)?.id ?? '', outcome: 'conflicting' };
}

async function referToPerson(work: Work, rows: readonly (Opening & ReferralOutcome)[]) {
  if (rows.length === 0) return;
  const conflicts = await insertConflicts(
    work.trx,
    rows.map((row) => ({
      debtId: row.debtId,
      digest: row.prepared.digest,
      sealedReferral: work.keyring.seal(JSON.stringify(row.referral)),
    })),
  );
  const byDigest = new Map(
    rows.toReversed().map((row) => [row.prepared.digest.toString('hex'), row]),
  );
  await raiseExceptions(
    work,
    conflicts.map(({ id, debtId, digest }) => {
      const row = byDigest.get(digest.toString('hex'));
      const amount = row?.prepared.fact.amount ?? Money.ZERO;
      return {
        kind: 'conflicting-referral',
        subject: String(id),
        summary: `CCU referred ${debtId} again, for ${Money.format(amount)}, and it differs from our record or was handed back.`,
        debtId,
        source: row?.source,
        details: { amount },
      };
    }),
  );
}

/**
 * A debt is known by its client and debtor numbers. An identical repeat changes nothing; any other
 * goes to a person. Resolves to each row's outcome, in order.
 */
export async function refer(work: Work, given: readonly Referred[]): Promise<ReferralOutcome[]> {
  const rows = given.map(({ referral, source, prepared }) => ({
    referral,
    source,
    prepared: prepared ?? prepareReferral(work.keyring, referral),
    generation: 1,
  }));
  await lockIntake(work.trx);
  const known = await knownByNumbers(work, rows);
  const firsts = new Map<string, Opening>();
  for (const row of rows) {
    const numbers = numbersOf(row.referral);
    if (!known.has(numbers) && !firsts.has(numbers)) firsts.set(numbers, row);
  }
  const openings = [...firsts.values()];
  const ids = await openDebts(work, openings);
  if (ids.length === rows.length) return ids.map((debtId) => ({ debtId, outcome: 'accepted' }));
  const opened = new Map(openings.map((opening, at) => [opening, ids[at] ?? '']));

  const repeats: (Opening & ReferralOutcome)[] = [];
  const outcomes = rows.map((row): ReferralOutcome => {
    const { referral } = row;
    const { digest } = row.prepared;
    const id = opened.get(row);
    if (id !== undefined) {
      known.set(numbersOf(referral), [{ id, digest, handedBack: false }]);
      return { debtId: id, outcome: 'accepted' };
    }
    const outcome = outcomeOfRepeat(digest, known.get(numbersOf(referral)) ?? []);
    repeats.push({ ...outcome, ...row });
    return outcome;
  });

  await insertRepeats(
    work.trx,
    repeats.flatMap(({ source, debtId, outcome }) =>
      source ? [{ ...source, debtId, conflicting: outcome === 'conflicting' }] : [],
    ),
  );
  await referToPerson(
    work,
    repeats.filter(({ outcome }) => outcome === 'conflicting'),
  );
  return outcomes;
}
