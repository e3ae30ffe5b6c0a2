import type { Moment } from '../calendar.ts';
import { digits } from '../field-rules.ts';
import { decimal, refuse, succeed, type Answer, type Fields } from '../http/operation.ts';
import { pageOf } from '../http/paging.ts';
import type { State } from '../state.ts';
import { isRtpParticipant } from './rtp.ts';
import { ROUTINGS } from './scripts.ts';
import { hasRoutingCheckDigit, returnedCents, type Transfer } from './transfers.ts';

const STATUS_CODES: Record<Transfer['status'], number> = {
  invalid: 1,
  pending: 2,
  sent: 4,
  returned: 8,
  settled: 16,
  lateReturned: 24,
  voided: 32,
};
const ACCEPTED = { TypeId: 1, Description: 'Accepted' };
const DECLINED = { TypeId: 0, Description: 'Declined' };

export function findByAuthorization(state: State, fields: Fields): Transfer | undefined {
  const transfer = state.transfers.get(fields('AuthorizationId'));
  return transfer?.rail === 'ach' ? transfer : undefined;
}

export function retrieve(state: State, fields: Fields): Answer {
  const transfer = fields('UniqueTranId')
    ? findByReference(state, fields('UniqueTranId'))
    : findByAuthorization(state, fields);
  if (!transfer) return { Status: 0, ...refuse('Not found') };
  const risk = transfer.isRiskDeclined ? DECLINED : ACCEPTED;
  return succeed({
    ...particularsOf(transfer),
    Status: STATUS_CODES[transfer.status],
    ReturnCode: transfer.cameBack ? transfer.comesBack?.code : null,
    FirstName: transfer.firstName,
    LastName: transfer.lastName,
    RiskManagementResult: fields('IncludeRiskManagementResults') === 'true' ? risk : null,
    TranCode: transfer.direction === 'debit' ? 'D' : 'C',
  });
}

export function queryInstitution(_state: State, fields: Fields): Answer {
  const routing = fields('routing');
  if (!digits(9)(routing)) return refuse('Invalid routing number.');
  const achEligible = hasRoutingCheckDigit(routing) && routing !== ROUTINGS.rccOnly;
  return {
    bank: achEligible ? 'SANDBOX BANK' : null,
    achEligible,
    rtpEligible: achEligible && isRtpParticipant(routing),
    successful: true,
    message: achEligible ? '' : 'This institution potentially eligible for RCC only.',
  };
}

export function queryReturns(state: State, fields: Fields): Answer {
  return answerQuery(state, fields, {
    list: 'Returns',
    momentOf: ({ cameBack }) => cameBack?.at,
    describe: (transfer) => ({
      DateReturned: transfer.cameBack?.at,
      ReturnAmount: decimal(returnedCents(transfer)),
      TranStatus: transfer.cameBack?.status,
      ReturnReason: transfer.comesBack?.code,
      Addenda: transfer.comesBack?.addenda,
    }),
  });
}

export function querySettlements(state: State, fields: Fields): Answer {
  const hidesReturned = fields('ExcludeReturnedItems') === 'true';
  return answerQuery(state, fields, {
    list: 'Settlements',
    momentOf: ({ status, listedAt }) =>
      hidesReturned && status !== 'settled' ? undefined : listedAt,
    describe: ({ listedAt }) => ({ SettleDate: listedAt }),
  });
}

interface Query {
  list: string;
  momentOf: (transfer: Transfer) => Moment | undefined;
  describe: (transfer: Transfer) => object;
}

/** Without `PAGED` the answer ends after one page, and nothing says that there was more. */
function answerQuery(state: State, fields: Fields, query: Query): Answer {
  const pageId = fields('PageId');
  const transfers = state.transfers.where(({ rail }) => rail === 'ach');
  const page = pageOf(state, transfers, query.momentOf, {
    start: fields('Start'),
    end: fields('End'),
    pageId: pageId === 'PAGED' ? '' : pageId,
  });
  if (typeof page === 'string') return { [query.list]: null, ...refuse(page) };
  const rows = page.rows.map((transfer) => ({
    ...particularsOf(transfer),
    MerchantId: state.credentials.tranfusion.storeId,
    CheckNumber: transfer.checkNumber,
    Name: `${transfer.firstName} ${transfer.lastName}`.trim(),
    ...query.describe(transfer),
  }));
  return succeed({ [query.list]: rows, PageId: pageId === '' ? null : page.nextPageId });
}

function findByReference(state: State, reference: string): Transfer | undefined {
  const attempts = state.transfersByReference(`ach/${reference}`);
  return attempts.find(({ status }) => status !== 'invalid') ?? attempts.at(-1);
}

function particularsOf(transfer: Transfer) {
  return {
    AuthorizationId: transfer.id,
    UniqueTranId: transfer.reference,
    Routing: transfer.routing,
    AccountNumber: `*****${transfer.accountNumber.slice(-4)}`,
    Amount: decimal(transfer.cents),
    ConvenienceFee: decimal(transfer.convenienceFeeCents),
  };
}
