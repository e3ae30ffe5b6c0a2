import { dayOf, formatMoment, type Moment } from '../calendar.ts';
import { issueFile } from '../files/deliveries.ts';
import { writeRowsWithHeader, type Columns } from '../files/quoted-csv.ts';
import type { State } from '../state.ts';
import {
  ACTIVITY_STOPPED,
  DAILY_ACTIVITY,
  LATE_RETURN_DETAIL,
  RECONCILIATION_DETAIL,
  SETTLEMENT_DETAIL,
  type CheckRow,
} from './file-layouts.ts';
import { collectedCents, placementOf, settledToDateCents, type Check } from './records.ts';

export function issueDailyFiles(state: State, now: Moment): void {
  const today = dayOf(now);
  const prefix = `${formatMoment(now, 'yyyyMMdd')}_${state.credentials.pm.clientId}`;
  const issue = <T>(kind: string, columns: Columns<T>, rows: T[]) => {
    const text = writeRowsWithHeader(columns, rows);
    issueFile(state, { folder: 'pm/outbound', name: `${prefix}_${kind}.csv` }, text, now);
  };
  const checksDatedToday = (dateOf: (check: Check) => string | undefined) =>
    state.checks
      .where((check) => dateOf(check)?.startsWith(today) ?? false)
      .map((check) => toRow(state, check));

  const submitted = checksDatedToday((check) => check.submittedAt);
  const settled = checksDatedToday((check) => check.settledOn);
  const returnedLate = checksDatedToday((check) => check.lateReturnedAt);
  const reversed = checksDatedToday((check) => check.reversedOn);
  issue('DailyActivity', DAILY_ACTIVITY, submitted);
  issue('SettlementDetail', SETTLEMENT_DETAIL, settled);
  issue('LateReturnDetail', LATE_RETURN_DETAIL, returnedLate);
  issue('ActivityStopped', ACTIVITY_STOPPED, takeUnreportedStops(state, now));
  issue('SettlementReconcilliationDetail', RECONCILIATION_DETAIL, [...settled, ...reversed]);
}

function toRow(state: State, check: Check): CheckRow {
  const placement = placementOf(state, check);
  return { check, placement, settledToDateCents: settledToDateCents(state, placement) };
}

/** Not simply today's: an account pulled after last night's files is reported tonight. */
function takeUnreportedStops(state: State, now: Moment) {
  return state.placements.all().flatMap((placement) => {
    if (!placement.stop || placement.stop.reportedOn) return [];
    state.placements.update(placement, { stop: { ...placement.stop, reportedOn: dayOf(now) } });
    const outstandingCents = placement.balanceCents - collectedCents(state, placement);
    return [{ ...placement, outstandingCents }];
  });
}
