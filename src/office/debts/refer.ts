import type { Referral } from '../../domain/debtor.ts';
import { totalOf } from '../../domain/ledger.ts';
import { Money } from '../../domain/money.ts';
import { raiseExceptions } from '../../store/exceptions.ts';
import type { Keyring } from '../../store/keyring.ts';
import {
  findByNumbers,
  insertConflicts,
  insertRepeats,
  lockIntake,
  type DebtNumbers,
  type KnownDebt,
} from '../../store/referrals.ts';
import type { Work } from '../office.ts';
import { openDebts, type Opening } from './open-debts.ts';

export type Referred = Pick<Opening, 'referral' | 'source'>;

export interface ReferralOutcome {
  debtId: string;
  outcome: 'accepted' | 'repeated' | 'conflicting';
}

const numbersOf = ({ clientNumber, debtorNumber }: DebtNumbers) =>
  `${clientNumber}\n${debtorNumber}`;

/** The order of these fields is part of every stored digest. */
function digestOf(keyring: Keyring, r: Referral): Buffer {
  const person = [r.lastName, r.firstName, r.middleName, r.birthDate, r.ssn, r.phone, r.employer];
  const address = [r.address1, r.address2, r.city, r.state, r.zip];
  const debt = [r.principal, r.interest, r.other, r.interestRate, r.lastChargeDate];
  const notes = [r.judgmentNumber, r.notes.join('\n').trimEnd()];
  return keyring.fingerprint(JSON.stringify([numbersOf(r), person, address, debt, notes]));
}

async function knownByNumbers(work: Work, rows: readonly Referred[]) {
  const known = new Map<string, KnownDebt[]>();
  const asked = new Map(rows.map(({ referral }) => [numbersOf(referral), referral]));
  for (const debt of await findByNumbers(work.trx, [...asked.values()])) {
    known.set(numbersOf(debt), [...(known.get(numbersOf(debt)) ?? []), debt]);
  }
  return known;
}

function outcomeOfRepeat(digest: Buffer, generations: readonly KnownDebt[]): ReferralOutcome {
  const same = generations.findLast((debt) => !debt.handedBack && debt.digest.equals(digest));
  if (same) return { debtId: same.id, outcome: 'repeated' };
  return { debtId: generations.at(-1)?.id ?? '', outcome: 'conflicting' };
}

async function referToPerson(work: Work, rows: readonly (Opening & ReferralOutcome)[]) {
  if (rows.length === 0) return;
  const conflicts = await insertConflicts(
    work.trx,
    rows.map((row) => ({
      ...row,
      sealedReferral: work.keyring.seal(JSON.stringify(row.referral)),
    })),
  );
  const byDigest = new Map(rows.toReversed().map((row) => [row.digest.toString('hex'), row]));
  await raiseExceptions(
    work,
    conflicts.map(({ id, debtId, digest }) => {
      const row = byDigest.get(digest.toString('hex'));
      const amount = row ? totalOf(row.referral) : Money.ZERO;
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
  const rows = given.map((row) => ({
    ...row,
    generation: 1,
    digest: digestOf(work.keyring, row.referral),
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
  const opened = new Map(openings.map((opening, at) => [opening, ids[at] ?? '']));

  const repeats: (Opening & ReferralOutcome)[] = [];
  const outcomes = rows.map((row): ReferralOutcome => {
    const { referral, digest } = row;
    const id = opened.get(row);
    if (id !== undefined) {
      known.set(numbersOf(referral), [
        { ...referral, id, generation: 1, digest, handedBack: false },
      ]);
      return { debtId: id, outcome: 'accepted' };
    }
    const outcome = outcomeOfRepeat(digest, known.get(numbersOf(referral)) ?? []);
    repeats.push({ ...row, ...outcome });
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
