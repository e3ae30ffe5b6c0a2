import { formatMoment, type Moment } from '../calendar.ts';
import { dollars, type Cents } from '../cents.ts';
import type { Columns } from '../files/quoted-csv.ts';
import { RETURN_REASONS, type ReturnCode } from '../return-codes.ts';
import { FEE_PERCENT, feeCents } from './collection.ts';
import type { Check, Placement } from './records.ts';

export interface CheckRow {
  check: Check;
  placement: Placement;
  settledToDateCents: Cents;
}

const stamp = (at: Moment | undefined) => (at ? formatMoment(at, 'M/d/yyyy hh:mm:ss a') : '');
const reasonOf = (code: ReturnCode | undefined) => (code ? RETURN_REASONS[code] : '');
const signOf = (check: Check) => (check.reversedOn ? -1 : 1);

export const NOT_QUALIFIED: Columns<Placement> = {
  Placement: (placement) => String(placement.batch),
  DatePlaced: (placement) => stamp(placement.placedAt),
  AccountId: (placement) => placement.id,
  Balance: (placement) => dollars(placement.balanceCents),
  Reason: () => 'Declined',
};

export const DAILY_ACTIVITY: Columns<CheckRow> = {
  Six: () => '6',
  DatePlaced: ({ check }) => stamp(check.submittedAt),
  TransactionSubmissionId: ({ check }) => check.id,
  Aba: ({ placement }) => placement.routing,
  Dda: ({ placement }) => placement.accountNumber,
  CheckNumber: ({ check }) => String(check.number),
  CheckAmount: ({ check }) => dollars(check.cents),
  ValidationStatus: ({ check }) => (check.status === 'notGenerated' ? '1' : '0'),
  ValidationStatusDescription: ({ check }) =>
    check.status === 'notGenerated' ? 'Unable to generate check image' : '',
  LastName: ({ placement }) => placement.lastName,
  FirstName: ({ placement }) => placement.firstName,
  ClientTransactionId: ({ placement }) => placement.id,
};

export const SETTLEMENT_DETAIL: Columns<CheckRow> = {
  DateSettled: ({ check }) => stamp(check.settledOn),
  DatePlaced: ({ placement }) => stamp(placement.placedAt),
  Placement: ({ placement }) => String(placement.batch),
  ClientTransactionId: ({ placement }) => placement.id,
  Settled: ({ check }) => dollars(check.cents),
  SettledToDate: (row) => dollars(row.settledToDateCents),
  OutstandingBalance: (row) => dollars(row.placement.balanceCents - row.settledToDateCents),
};

export const LATE_RETURN_DETAIL: Columns<CheckRow> = {
  ReturnDate: ({ check }) => stamp(check.lateReturnedAt),
  SettlementDate: ({ check }) => stamp(check.settledOn),
  Placement: ({ placement }) => String(placement.batch),
  ClientTransactionId: ({ placement }) => placement.id,
  Settled: ({ check }) => dollars(check.cents),
  ReturnCode: ({ check }) => check.returnCode ?? '',
  ReturnReason: ({ check }) => reasonOf(check.returnCode),
};

export const ACTIVITY_STOPPED: Columns<Placement & { outstandingCents: Cents }> = {
  DatePlaced: (placement) => stamp(placement.placedAt),
  DateStopped: (placement) => stamp(placement.stop?.at),
  AccountId: (placement) => placement.id,
  PlacementBalance: (placement) => dollars(placement.balanceCents),
  OutstandingBalance: (placement) => dollars(placement.outstandingCents),
  ReasonActivityStopped: (placement) => placement.stop?.reason ?? '',
  LastKnownReturnCode: (placement) => placement.lastReturnCode ?? '',
  LastKnownReturnReason: (placement) => reasonOf(placement.lastReturnCode),
  Placement: (placement) => String(placement.batch),
};

export const RECONCILIATION_DETAIL: Columns<CheckRow> = {
  SettlementDate: ({ check }) => stamp(check.reversedOn ?? check.settledOn),
  ReturnDate: ({ check }) => stamp(check.lateReturnedAt),
  UniqueTransactionId: ({ check }) => check.id,
  Routing: ({ placement }) => placement.routing,
  AccountNumber: ({ placement }) => placement.accountNumber,
  CheckNumber: ({ check }) => String(check.number),
  FirstName: ({ placement }) => placement.firstName,
  LastName: ({ placement }) => placement.lastName,
  CheckAmount: ({ check }) => (check.reversedOn ? '0' : dollars(check.cents)),
  OriginalAccountId: ({ placement }) => placement.id,
  LateReturnsValue: ({ check }) => (check.reversedOn ? dollars(check.cents) : '0'),
  FeesWithheldValue: ({ check }) => dollars(signOf(check) * feeCents(check)),
  EffectiveContingencyRate: () => String(FEE_PERCENT),
  NetSettledValue: ({ check }) => dollars(signOf(check) * (check.cents - feeCents(check))),
};
