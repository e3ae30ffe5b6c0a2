// Money is posted only from Settlement Reconciliation Detail, the one file with a transaction id.
// The other two cross-check it, and Late Return Detail supplies the return code.
import { addBankingDays } from '../../domain/banking-calendar.ts';
import type { FileRecord } from '../../formats/read-file.ts';
import { dropReplacedDetailRows, insertDetailRows, type DetailRow } from '../../store/checks.ts';
import { recordFacts } from '../../store/facts.ts';
import type { StoredFile } from '../../store/files.ts';
import type { StoredPlacement } from '../../store/placements.ts';
import type { Poster } from '../files/poster.ts';
import { postMoney } from '../money/post-money.ts';
import { checkNumberOf } from './activity-files.ts';
import { findPlacements } from './match-placements.ts';
import { actOnPlacementReturn } from './placement-returns.ts';
import { RowArithmetic, type StatedRow } from './row-arithmetic.ts';
import { releaseReservations, settlementKey } from './stops.ts';

function movementOf(
  file: StoredFile,
  row: FileRecord<'pm-reconciliation'> & { placement?: StoredPlacement },
): StatedRow['movement'] {
  const { transactionId: checkId, returnedOn, placement } = row;
  const placementId = placement?.id ?? row.accountId;
  const amount = returnedOn ? row.lateReturnAmount : row.checkAmount;
  const type = returnedOn ? 'check-reversed' : 'check-settled';
  return {
    key: returnedOn ? `pm:${checkId}:returned` : settlementKey(checkId),
    kind: returnedOn ? 'reversal' : 'receipt',
    refersTo: returnedOn ? settlementKey(checkId) : undefined,
    rail: 'pm',
    date: file.date ?? (returnedOn ? addBankingDays(returnedOn, 1) : row.settledOn),
    debtId: placement?.debtId,
    amount,
    fee: row.fee,
    through: 'processor',
    reference: placementId,
    source: { fileId: file.id, line: row.line },
    fact: { type, placementId, checkId, checkNumber: checkNumberOf(row), amount },
  };
}

export const reconciliationPoster: Poster<'pm-reconciliation'> = {
  whole: true,
  begin(file) {
    const arithmetic = new RowArithmetic(file);
    return {
      async post(work, records) {
        const stated = (await findPlacements(work, records)).map((row) => ({
          movement: movementOf(file, row),
          net: row.net,
          rate: row.feeRate,
        }));
        const rows = await arithmetic.withoutRestated(work, stated);
        const movements = rows.map(({ movement }) => movement);
        const fresh = new Set(await postMoney(work, movements));
        for (const row of rows) arithmetic.note(row, fresh.has(row.movement));
        return { accepted: fresh.size };
      },
      async finish(work) {
        await arithmetic.conclude(work);
        await releaseReservations(work);
      },
    };
  },
};

export const settlementPoster: Poster<'pm-settlement'> = {
  whole: true,
  begin: (file) => ({
    async post(work, records) {
      const rows = records.map((row): DetailRow => ({
        kind: 'settlement',
        date: file.date ?? row.settledOn,
        placementId: row.accountId.toUpperCase(),
        amount: row.amount,
        settledOn: row.settledOn,
        settledToDate: row.settledToDate,
        outstanding: row.outstandingBalance,
        line: row.line,
      }));
      return { accepted: await insertDetailRows(work.trx, file.id, rows) };
    },
    finish: ({ trx }) => dropReplacedDetailRows(trx, file),
  }),
};

/** Numbers late returns that look alike, from 1. They are few, even in a large book. */
function occurrenceCounter(): (...identity: string[]) => number {
  const counts = new Map<string, number>();
  return (...identity) => {
    const count = (counts.get(identity.join()) ?? 0) + 1;
    counts.set(identity.join(), count);
    return count;
  };
}

export const lateReturnPoster: Poster<'pm-late-return'> = {
  whole: true,
  begin(file) {
    const count = occurrenceCounter();
    return {
      async post(work, records) {
        const reports = (await findPlacements(work, records)).flatMap(({ placement, ...row }) => {
          if (placement === undefined) return [];
          const { settledOn, returnedOn: date, amount, returnCode: code, line } = row;
          const identity = [placement.id, settledOn, date];
          const key = `late-return:${identity.join(':')}:${count(...identity)}`;
          const body = {
            type: 'late-return-reported' as const,
            placementId: placement.id,
            amount,
            code,
          };
          return [{ debtId: placement.debtId, key, date, body, placement, line }];
        });
        for (const { placement, body, date, line } of await recordFacts(work, reports)) {
          const source = { fileId: file.id, line };
          await actOnPlacementReturn(work, placement, { code: body.code, on: date, source });
        }
        const rows = records.map(
          ({ accountId, returnedOn: date, amount, returnCode, line }): DetailRow => {
            const placementId = accountId.toUpperCase();
            return { kind: 'late-return', date, placementId, amount, returnCode, line };
          },
        );
        return { accepted: await insertDetailRows(work.trx, file.id, rows) };
      },
      finish: ({ trx }) => dropReplacedDetailRows(trx, file),
    };
  },
};
