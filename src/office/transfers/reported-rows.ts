// Rows of Payliance's reports that are about a refund or a validation. Each function resolves to
// whether the row was.
import type { IsoDate } from '../../domain/dates.ts';
import { returnPolicy } from '../../domain/return-codes.ts';
import { lockDebts } from '../../store/facts.ts';
import { markReported, matchTransfer, transfersOf } from '../../store/transfers.ts';
import { VALIDATION_ENTRIES, type Transfer } from '../../store/transfers.ts';
import { postEntryReturned, postEntrySettled } from '../account-validation/entries.ts';
import { failValidation, lockValidation } from '../account-validation/outcomes.ts';
import { actOnReturn } from '../debts/returns.ts';
import type { Work } from '../office.ts';
import type { BankRow, ReturnRow } from '../payments/bank-rows.ts';
import type { CardRow } from '../payments/card-rows.ts';
import { applyChangeNotice } from '../payments/change-notice.ts';
import { lockRefund, recordRefund } from '../refunds/outcomes.ts';
import { accountOf } from './bank-entry.ts';
import { acknowledge } from './carry.ts';

const isValidationEntry = ({ kind }: Transfer) => VALIDATION_ENTRIES.some((each) => each === kind);

async function lockMatch(work: Work, row: BankRow): Promise<Transfer | undefined> {
  const transfer = await matchTransfer(work.trx, row);
  if (transfer === undefined) return undefined;
  await lockDebts(work.trx, [transfer.debtId]);
  await acknowledge(work, transfer, { is: 'accepted', processorId: row.processorId });
  return transfer;
}

export async function takeSettlement(work: Work, row: BankRow): Promise<boolean> {
  const transfer = await lockMatch(work, row);
  if (transfer === undefined) return false;
  if (isValidationEntry(transfer)) await postEntrySettled(work, transfer, row.date);
  else await recordRefund(work, transfer, { is: 'paid' });
  return true;
}

/** `takenOn` is the day on which it changes the deposit, if it does. */
export async function takeReturn(work: Work, row: ReturnRow, takenOn?: IsoDate): Promise<boolean> {
  const transfer = await lockMatch(work, row);
  if (transfer === undefined) return false;
  const { reference, debtId, belongsTo } = transfer;
  const { code, date: on } = row;
  const { id: bankAccountId } = await accountOf(work.trx, transfer);
  const returned = { debtId, bankAccountId, reference, code, on };
  const isNotice = row.effect === 'change-notice';
  if (isValidationEntry(transfer)) {
    await failValidation(work, await lockValidation(work, belongsTo ?? ''), code);
    if (!isNotice) await postEntryReturned(work, transfer, row.effect, takenOn);
  } else if (!isNotice) {
    await recordRefund(work, transfer, { is: 'failed', code });
  }
  if (isNotice) await applyChangeNotice(work, returned, row.addenda);
  // Either way a person is told, so a code that only asks for one adds nothing.
  else if (returnPolicy(code).action !== 'review') await actOnReturn(work, returned);
  return true;
}

/** A card refund is reported under its sale's reference, so it is known by its amount. */
async function matchCardRefund(work: Work, row: CardRow): Promise<Transfer | undefined> {
  if (row.attempt === undefined) return undefined;
  await lockDebts(work.trx, [row.attempt.debtId]);
  for (const transfer of await transfersOf(work.trx, row.attempt.reference)) {
    if (transfer.kind !== 'card-refund' || transfer.amount !== row.total) continue;
    const { status } = (await lockRefund(work, transfer.reference)).refund;
    const mayBePaid = transfer.sends > 0 && !transfer.reported && status !== 'failed';
    if (row.effect === 'refund-paid' ? mayBePaid : status === 'paid') return transfer;
  }
  return undefined;
}

export async function takeCardRow(work: Work, row: CardRow): Promise<boolean> {
  const [, kind, outcome] = /^(refund|payout)-(paid|undone)$/.exec(row.effect ?? '') ?? [];
  if (kind === undefined) return false;
  const transfer = await (kind === 'refund' ? matchCardRefund : lockMatch)(work, row);
  if (transfer === undefined || isValidationEntry(transfer)) return false;
  if (outcome === 'paid') await markReported(work.trx, transfer.reference);
  const undone = { is: 'failed', code: 'undone by the network' } as const;
  await recordRefund(work, transfer, outcome === 'paid' ? { is: 'paid' } : undone, row.date);
  return true;
}
