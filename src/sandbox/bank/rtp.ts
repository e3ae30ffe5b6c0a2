import type { Moment } from '../calendar.ts';
import type { State } from '../state.ts';
import { pay } from './clearing.ts';
import { bankScriptFor, ROUTINGS } from './scripts.ts';
import { abandon, VERDICTS, type Order, type Transfer, type Verdict } from './transfers.ts';

export const RTP_DUPLICATE: Verdict = [130, 'Duplicate'];
const NOT_ELIGIBLE: Verdict = [119, 'Routing not eligible for RTP'];
const STATUS_UNKNOWN: Verdict = [135, 'Network error, status unknown'];

/** The spec's test accounts. */
const DECLINES = new Map<string, Verdict>([
  ['111111112', [125, 'Account invalid']],
  ['111111113', [127, 'Transaction not allowed on account']],
  ['111111114', [126, 'Account blocked']],
  ['111111115', [124, 'Account closed']],
  ['111111117', [129, 'Amount not approved']],
  ['111111120', [137, 'Network error, contact support']],
  ['111111121', [128, 'Deceased customer']],
]);

export function isRtpParticipant(routing: string): boolean {
  return routing !== ROUTINGS.rtpIneligible && routing !== ROUTINGS.rccOnly;
}

export function rtpDecline({ routing, accountNumber }: Order): Verdict | undefined {
  const { refusal, isDead } = bankScriptFor(accountNumber);
  if (!isRtpParticipant(routing) || refusal === 'rtpIneligible') return NOT_ELIGIBLE;
  return isDead ? [124, 'Account closed'] : DECLINES.get(accountNumber);
}

export function sendRtp(state: State, transfer: Transfer, now: Moment): Verdict {
  if (bankScriptFor(transfer.accountNumber).rtpUnknown) return STATUS_UNKNOWN;
  pay(state, transfer, now);
  return VERDICTS.validated;
}

export function resolveUnknownRtp(state: State, now: Moment): void {
  const unknown = state.transfers.where((row) => row.secCode === 'RTP' && row.status === 'pending');
  for (const transfer of unknown) {
    if (bankScriptFor(transfer.accountNumber).rtpUnknown === 'paid') pay(state, transfer, now);
    else abandon(state, transfer, 'invalid', now);
  }
}
