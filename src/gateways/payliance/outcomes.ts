import { GatewayError } from './errors.ts';

/** Payliance has certainly not acted on the request. */
export interface NotSent {
  outcome: 'not-sent';
  reason: 'invalid-request' | 'bad-settings' | 'unreachable' | 'unauthorized' | 'forbidden';
  message: string;
  field?: string;
}

/** Money may have moved. Look the reference up; never send it again to find out. */
export interface Unknown {
  outcome: 'unknown';
  reason:
    | 'timeout'
    | 'connection-lost'
    | 'server-error'
    | 'malformed'
    /** The card or RTP network has not told Payliance. */
    | 'network-unknown'
    /** Payliance has seen the reference before, so an earlier request may be live. */
    | 'duplicate'
    | 'partial-approval';
  message: string;
}

/** What a call that moves money comes to. Every `message` is safe to log. */
export type Outcome<Accepted = unknown, Declined = unknown> =
  | ({ outcome: 'accepted' } & Accepted)
  | ({ outcome: 'declined'; message: string } & Declined)
  | Unknown
  | NotSent;

export type Lookup<Found> = ({ outcome: 'found' } & Found) | { outcome: 'not-found' };

export const UNKNOWN = {
  network: {
    outcome: 'unknown',
    reason: 'network-unknown',
    message: 'The network has not said whether the payment went through',
  },
  duplicate: {
    outcome: 'unknown',
    reason: 'duplicate',
    message: 'Payliance calls the request a duplicate, so an earlier one may be live',
  },
  systemFault: {
    outcome: 'unknown',
    reason: 'server-error',
    message: 'Payliance reports a fault of its own rather than a decline',
  },
  partialApproval: {
    outcome: 'unknown',
    reason: 'partial-approval',
    message: 'The issuer approved a part of the amount, and Payliance does not say how much',
  },
} as const satisfies Record<string, Unknown>;

function failureOf(error: unknown): Unknown | NotSent {
  const { code, message, field } =
    error instanceof GatewayError ? error : new GatewayError('malformed');
  switch (code) {
    case 'invalid-request':
    case 'bad-settings':
    case 'unreachable':
    case 'unauthorized':
    case 'forbidden':
      return { outcome: 'not-sent', reason: code, message, ...(field && { field }) };
    case 'timeout':
    case 'connection-lost':
    case 'server-error':
      return { outcome: 'unknown', reason: code, message };
    case 'malformed':
    case 'refused':
    case 'too-many-pages':
      return { outcome: 'unknown', reason: 'malformed', message };
  }
}

/** Never throws: a caller that retries on an exception would move the money twice. */
export async function moveMoney<Answer>(
  sendOnce: () => Promise<Answer>,
): Promise<Answer | Unknown | NotSent> {
  try {
    return await sendOnce();
  } catch (error) {
    return failureOf(error);
  }
}
