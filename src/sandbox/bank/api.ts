import type { Moment } from '../calendar.ts';
import { refuse, succeed, type Answer, type Fields, type Operation } from '../http/operation.ts';
import { queryPrefundedBalance } from '../prefunding.ts';
import type { State } from '../state.ts';
import { firstBadField, readOrder } from './api-order.ts';
import {
  findByAuthorization,
  queryInstitution,
  queryReturns,
  querySettlements,
  retrieve,
} from './api-queries.ts';
import { RTP_DUPLICATE, rtpDecline, sendRtp } from './rtp.ts';
import {
  abandon,
  invalidField,
  isDuplicate,
  objectionTo,
  recordOrder,
  VERDICTS,
  type Order,
  type Transfer,
  type Verdict,
} from './transfers.ts';

/** The ACH+RCC API, under `/api/v1/echeck`. */
export const ECHECK_OPERATIONS: Record<string, Operation> = {
  debit: submit('debit'),
  credit: submit('credit'),
  void: voidTransfer,
  refund,
  retrieve,
  queryinstitution: queryInstitution,
  queryprefundedbalance: queryPrefundedBalance('ach'),
  queryreturns: queryReturns,
  querysettlements: querySettlements,
};

function submit(direction: Order['direction']): Operation {
  return (state, fields, now) => {
    const order = readOrder(fields, direction);
    const isRtp = order.secCode === 'RTP';
    if (isDuplicate(state, order)) return answerWith(isRtp ? RTP_DUPLICATE : VERDICTS.duplicate);

    const badField = firstBadField(fields, order, now);
    const refusal = badField
      ? invalidField(badField)
      : ((isRtp ? rtpDecline(order) : undefined) ?? objectionTo(state, order));
    const transfer = recordOrder(state, order, refusal ? 'invalid' : 'pending', now);
    if (refusal) return answerWith(refusal, transfer);
    return answerWith(isRtp ? sendRtp(state, transfer, now) : VERDICTS.validated, transfer);
  };
}

function answerWith(verdict: Verdict, transfer?: Transfer): Answer {
  const [code, message] = verdict;
  const fields = { AuthorizationId: transfer?.id ?? null, ValidationCode: String(code) };
  return verdict === VERDICTS.validated ? succeed(fields) : { ...fields, ...refuse(message) };
}

function voidTransfer(state: State, fields: Fields, now: Moment): Answer {
  const transfer = findByAuthorization(state, fields);
  if (!transfer) return refuse('Not found');
  if (transfer.secCode === 'RTP') return refuse('RTP transactions cannot be voided.');
  if (transfer.status !== 'pending') return refuse('Only a pending transaction can be voided.');
  abandon(state, transfer, 'voided', now);
  return succeed({});
}

function refund(state: State, fields: Fields, now: Moment): Answer {
  const debit = findByAuthorization(state, fields);
  if (!debit) return refuse('Not found');
  if (debit.direction !== 'debit' || (debit.status !== 'sent' && debit.status !== 'settled')) {
    return refuse('Only a debit that was sent to the bank and not returned can be refunded.');
  }
  if (debit.refundId && state.settings.get().rejectDuplicateReferences) {
    return refuse('The transaction has already been refunded.');
  }
  const order = refundOrderFor(debit);
  const objection = objectionTo(state, order);
  if (objection) return refuse(`Validation Code ${objection[0]}: ${objection[1]}`);
  const { id } = recordOrder(state, order, 'pending', now);
  state.transfers.update(debit, { refundId: id });
  return { AuthorizationId: id, successful: true, message: 'Validation Code 1' };
}

function refundOrderFor(debit: Transfer): Order {
  const { rail, secCode, routing, accountNumber, checkNumber, firstName, lastName, cents } = debit;
  return {
    rail,
    reference: '',
    direction: 'credit',
    secCode,
    routing,
    accountNumber,
    checkNumber,
    firstName,
    lastName,
    cents,
    convenienceFeeCents: 0,
    isSameDay: false,
    isMicroEntry: false,
  };
}
