// "Never twice" for refunds and validation entries, under the same claims and fence as a debit.
import type { NotSent } from '../../gateways/payliance/outcomes.ts';
import { closeClaim, readClaim, returnClaim, takeClaim } from '../../store/claims.ts';
import type { Claim, Fence } from '../../store/claims.ts';
import { lockDebts } from '../../store/facts.ts';
import { acknowledgeTransfer, findTransfer, type Transfer } from '../../store/transfers.ts';
import { transact, type Office, type Work } from '../office.ts';
import { alone, unlessDown, type Progress } from '../payments/fence.ts';
import type { Verdict } from './verdicts.ts';

const MAX_SENDS = 3;

/** Makes the request, once. It holds secrets, and never leaves the activity. */
export type Dispatch = () => Promise<Verdict | NotSent>;

/** What is particular to one kind of transfer. */
export interface Errand {
  /** Asks Payliance whether it can be done. Resolves to the reason why not, or to null. */
  check?(transfer: Transfer): Promise<string | null>;
  /** The last guards, under the debt's lock. Resolves to the request, or the reason against it. */
  prepare(work: Work, transfer: Transfer): Promise<Dispatch | string>;
  /** "not-found" allows another request, so one that cannot be traced answers "unclear". */
  lookUp(transfer: Transfer): Promise<Verdict | 'not-found'>;
  record(work: Work, transfer: Transfer, verdict: Verdict): Promise<void>;
}

function claimOf({ settings }: Office, { reference }: Transfer, number: number): Claim {
  return { reference, number, landingSeconds: settings.gateway.landingSeconds, of: 'transfers' };
}

/** Notes that Payliance knows the transfer, if the verdict shows that it does. */
export async function acknowledge({ trx }: Work, { reference }: Transfer, verdict: Verdict) {
  if (verdict.is !== 'unclear') await acknowledgeTransfer(trx, reference, verdict.processorId);
}

async function record(work: Work, errand: Errand, transfer: Transfer, verdict: Verdict) {
  await lockDebts(work.trx, [transfer.debtId]);
  await acknowledge(work, transfer, verdict);
  await errand.record(work, transfer, verdict);
}

async function send(
  office: Office,
  fence: Fence,
  errand: Errand,
  transfer: Transfer,
  claim: Claim,
) {
  const objection = errand.check ? await unlessDown(office, errand.check(transfer)) : null;
  if (objection === undefined) return;
  const { landingSeconds, timeoutSeconds } = office.settings.gateway;
  const leavesByMs = Date.now() + (landingSeconds - timeoutSeconds) * 1000;
  const dispatch = await transact(office, async (work) => {
    await lockDebts(work.trx, [transfer.debtId]);
    if ((await findTransfer(work.trx, transfer.reference))?.finished) return undefined;
    const prepared = objection ?? (await errand.prepare(work, transfer));
    if (typeof prepared !== 'string') {
      return (await takeClaim(work.trx, claim)) ? prepared : undefined;
    }
    await record(work, errand, transfer, { is: 'failed', code: prepared });
    return undefined;
  });
  if (dispatch === undefined) return;
  await fence.confirm();
  const answer = Date.now() < leavesByMs ? await dispatch() : undefined;

  await transact(office, async (work) => {
    await lockDebts(work.trx, [transfer.debtId]);
    if (answer && !('outcome' in answer)) {
      await closeClaim(work.trx, claim);
      return record(work, errand, transfer, answer);
    }
    await returnClaim(work.trx, claim, work.now);
    if (answer?.reason !== 'invalid-request') return;
    await record(work, errand, transfer, {
      is: 'failed',
      code: `invalid ${answer.field ?? 'request'}`,
    });
  });
}

/** A claim still open behind a free fence is a dead worker's, whose request may have just left. */
async function claimStateOf(office: Office, transfer: Transfer) {
  const read = () => readClaim(office.db, transfer.reference, 'transfers');
  const state = await read();
  if (!state.sending) return state;
  await closeClaim(office.db, claimOf(office, transfer, state.claims));
  return read();
}

async function advance(office: Office, fence: Fence, errand: Errand, transfer: Transfer) {
  // Read before the look-up, which counts only if it began after the last request could land.
  const { claims, sends, acknowledged, landsInMs } = await claimStateOf(office, transfer);
  const next = claimOf(office, transfer, claims + 1);
  if (landsInMs === null && !acknowledged) return send(office, fence, errand, transfer, next);

  const found = await unlessDown(office, errand.lookUp(transfer));
  const neverArrived = found === 'not-found' && landsInMs === 0 && !acknowledged;
  if (neverArrived && sends < MAX_SENDS) return send(office, fence, errand, transfer, next);
  const verdict: Verdict = found === undefined || found === 'not-found' ? { is: 'unclear' } : found;
  await transact(office, (work) => record(work, errand, transfer, verdict));
}

/** Takes a transfer as far as is safe now: sends it, or looks it up, or looks it up and resends it. */
export function carry(office: Office, reference: string, errand: Errand): Promise<Progress> {
  return alone(office, reference, async (fence) => {
    const transfer = await findTransfer(office.db, reference);
    if (transfer === undefined || transfer.finished) return { ended: true };
    await advance(office, fence, errand, transfer);
    if ((await findTransfer(office.db, reference))?.finished) return { ended: true };
    const { landsInMs, acknowledged } = await readClaim(office.db, reference, 'transfers');
    return { ended: false, ...(landsInMs && !acknowledged ? { landsInMs } : {}) };
  });
}
