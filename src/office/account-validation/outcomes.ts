import { Refusal } from '../../domain/refusal.ts';
import {
  findValidation,
  saveValidation,
  type Validation,
} from '../../store/account-validations.ts';
import { clearExceptions, raiseExceptions } from '../../store/exceptions.ts';
import { lockDebts, recordFacts } from '../../store/facts.ts';
import type { Work } from '../office.ts';

export async function lockValidation({ trx }: Work, id: string): Promise<Validation> {
  const seen = await findValidation(trx, id);
  if (seen === undefined) {
    throw new Refusal('not-found', 'no-such-validation', 'There is no such validation.');
  }
  await lockDebts(trx, [seen.debtId]);
  return (await findValidation(trx, id)) ?? seen;
}

export async function passValidation(work: Work, validation: Validation): Promise<Validation> {
  const { debtId, authorizationId } = validation;
  const passed = { ...validation, status: 'validated' } as const;
  await saveValidation(work.trx, passed);
  const body = { type: 'account-validated', authorizationId } as const;
  await recordFacts(work, [{ debtId, key: `validated:${authorizationId}`, body }]);
  await clearExceptions(work.trx, 'failed-validation', { debtIds: [debtId] });
  return passed;
}

/** Leaves one that has already ended as it is. */
export async function failValidation(work: Work, validation: Validation, failure: string) {
  if (validation.status !== 'pending') return validation;
  const { id, debtId } = validation;
  const failed = { ...validation, status: 'failed', failure } as const;
  await saveValidation(work.trx, failed);
  const summary = `Validation ${id} of a bank account on ${debtId} failed (${failure}).`;
  await raiseExceptions(work, [{ kind: 'failed-validation', subject: id, summary, debtId }]);
  return failed;
}
