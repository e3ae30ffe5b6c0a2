// Both APIs' answers about a transfer, in one vocabulary.
import type { IsoDate } from '../../domain/dates.ts';
import type { AchOutcome, AchTransaction } from '../../gateways/ach-client.ts';
import type { CardOutcome, CardTransaction } from '../../gateways/card-client.ts';
import type { NotSent, Unknown } from '../../gateways/payliance/outcomes.ts';

/** `on` is the day that it happened, where that is known and may not be today. */
export type Verdict = { processorId?: string; on?: IsoDate } & (
  | { is: 'accepted' | 'paid' }
  /** Refused, or sent and returned. */
  | { is: 'failed'; code: string }
  /** Payliance has it, but no outcome. */
  | { is: 'undecided' }
  /** Nothing says whether Payliance has it. */
  | { is: 'unclear' }
);

function verdictOfUnknown({ reason }: Unknown): Verdict {
  const isKnown = ['duplicate', 'network-unknown', 'partial-approval'].includes(reason);
  return { is: isKnown ? 'undecided' : 'unclear' };
}

/** An RTP credit is paid once it is accepted. An ACH entry has yet to settle. */
export function verdictOfEntry(answer: AchOutcome, is: 'accepted' | 'paid'): Verdict | NotSent {
  if (answer.outcome === 'not-sent') return answer;
  if (answer.outcome === 'unknown') return verdictOfUnknown(answer);
  if (answer.outcome === 'accepted') return { is, processorId: answer.authorizationId };
  return { is: 'failed', code: `validation ${answer.validationCode ?? 'failed'}` };
}

export function verdictOfCard(answer: CardOutcome): Verdict | NotSent {
  if (answer.outcome === 'not-sent') return answer;
  if (answer.outcome === 'unknown') return verdictOfUnknown(answer);
  if (answer.outcome === 'accepted') return { is: 'paid', processorId: answer.transactionId };
  return { is: 'failed', code: answer.networkResponse ?? 'refused' };
}

export function verdictOfAchStatus(found: AchTransaction): Verdict {
  const { status, returnCode, authorizationId: processorId } = found;
  if (status === 'settled') return { is: 'paid', processorId };
  if (status === 'pending' || status === 'sent') return { is: 'accepted', processorId };
  return { is: 'failed', code: returnCode ?? status, processorId };
}

export function verdictOfCardStatus(found: CardTransaction): Verdict {
  const { status, networkResponse = 'refused', transactionId: processorId } = found;
  if (status === 'declined') return { is: 'failed', code: networkResponse, processorId };
  return { is: status === 'approved' ? 'paid' : 'undecided', processorId };
}
