import { formatMoment, type Moment } from '../calendar.ts';
import { dollars, totalCents } from '../cents.ts';
import {
  RETURN_STATUSES,
  returnedCents,
  VERDICTS,
  type Order,
  type Transfer,
  type Verdict,
} from '../bank/transfers.ts';
import type { Columns } from '../files/quoted-csv.ts';

export interface Judged extends Order {
  receivedAt: Moment;
  verdict: Verdict;
}

const date = (at: Moment | undefined) => (at ? formatMoment(at, 'MM/dd/yyyy') : '');
const valid = (rows: Judged[]) => rows.filter(({ verdict }) => verdict === VERDICTS.validated);
const invalid = (rows: Judged[]) => rows.filter(({ verdict }) => verdict !== VERDICTS.validated);

/** Every detail file opens with the same six columns. */
function opening<T extends Order>(dateOf: (row: T) => Moment | undefined): Columns<T> {
  return {
    'Record Type': () => '6',
    Date: (row) => date(dateOf(row)),
    'Unique Transaction ID': (row) => row.reference,
    Routing: (row) => row.routing,
    'Account Number': (row) => row.accountNumber,
    'Check Number': (row) => row.checkNumber,
  };
}

/** The Result and Risk Management files differ only in whose verdict they carry. */
export const VERDICT_DETAIL: Columns<Judged> = {
  ...opening<Judged>((row) => row.receivedAt),
  'Check Amount': (row) => dollars(row.cents),
  Status: (row) => String(row.verdict[0]),
  Description: (row) => row.verdict[1],
  'Last Name': (row) => row.lastName,
  'First Name': (row) => row.firstName,
};

export const SUMMARY: Columns<Judged[]> = {
  'Validated Count': (rows) => String(valid(rows).length),
  'Validated Amount': (rows) => dollars(totalCents(valid(rows))),
  'Invalidated Count': (rows) => String(invalid(rows).length),
  'Invalidated Amount': (rows) => dollars(totalCents(invalid(rows))),
  'Total Count': (rows) => String(rows.length),
  'Total Amount': (rows) => dollars(totalCents(rows)),
};

export const RETURN_DETAIL: Columns<Transfer> = {
  ...opening<Transfer>((row) => row.cameBack?.at),
  'Last Name': (row) => row.lastName,
  'First Name': (row) => row.firstName,
  'Check Amount': (row) => dollars(row.cents),
  'Return Amount': (row) => dollars(returnedCents(row)),
  'Transaction Status': (row) => String(row.cameBack?.status),
  'Return Reason': (row) => row.comesBack?.code ?? '',
  Addenda: ({ cameBack, comesBack }) =>
    cameBack?.status === RETURN_STATUSES.noticeOfChange ? (comesBack?.addenda ?? '') : '',
};

export const SETTLEMENT_DETAIL: Columns<Transfer> = {
  ...opening<Transfer>((row) => row.listedAt),
  'First Name': (row) => row.firstName,
  'Last Name': (row) => row.lastName,
  'Check Amount': (row) => dollars(row.cents),
};
