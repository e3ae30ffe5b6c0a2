import { addBankingDays, dayOf, formatMoment, type Moment } from '../calendar.ts';
import { parseCents } from '../cents.ts';
import { issueFile } from '../files/deliveries.ts';
import {
  fieldsOf,
  linesOf,
  readRecord,
  writeLines,
  writeRowsWithHeader,
} from '../files/quoted-csv.ts';
import type { State } from '../state.ts';
import { NOT_QUALIFIED } from './file-layouts.ts';
import { isFrequency, paydayAfter, type PayCycle } from './paydays.ts';
import {
  firstFieldError,
  parsePayDate,
  PLACEMENT_COLUMNS,
  RESPONSES,
  type PlacementRow,
  type Response,
} from './placement-layout.ts';
import type { Placement } from './records.ts';
import { pmScriptFor } from './scripts.ts';

const DEFAULT_CHECK_COUNT = 4;
const FOLDER = 'pm/outbound';

/** Validates and qualifies every row, and answers with both result files. */
export function takePlacementFile(state: State, name: string, text: string, now: Moment): void {
  const batch = state.next('placement batch');
  const results = linesOf(text).map((line) => {
    const row = readRecord(line, PLACEMENT_COLUMNS);
    if (!row) return resultLine(fieldsOf(line), RESPONSES.unparsable);
    const refusal = refusalOf(state, row);
    if (!refusal) state.placements.save(toPlacement(row, batch, now));
    return resultLine(echo(row), refusal ?? RESPONSES.validated);
  });
  const declined = state.placements.where(
    (placement) => placement.batch === batch && placement.status === 'notQualified',
  );
  const answer = (suffix: string, content: string) =>
    issueFile(state, { folder: FOLDER, name: `${name}_${suffix}.csv` }, content, now);
  answer('ValidationResults', writeLines(results));
  answer('AccountsNotQualified', writeRowsWithHeader(NOT_QUALIFIED, declined));
}

function refusalOf(state: State, row: PlacementRow): Response | undefined {
  if (row.clientId !== state.credentials.pm.clientId) return RESPONSES.invalidClient;
  if (state.placements.get(row.accountId)) return RESPONSES.duplicateId;
  const fieldError = firstFieldError(row);
  if (fieldError) return fieldError;
  if (pmScriptFor(row.accountNumber).refusal === 'restrictedRouting') {
    return RESPONSES.restrictedRouting;
  }
  const others = state.placementsOnAccount(`${row.routing}/${row.accountNumber}`);
  return others.some(({ status }) => status === 'active') ? RESPONSES.accountBusy : undefined;
}

function toPlacement(row: PlacementRow, batch: number, now: Moment): Placement {
  const balanceCents = parseCents(row.balance) ?? 0;
  const lastPaidAt = parsePayDate(row.lastPayDate);
  const payCycle: PayCycle = {
    frequency: isFrequency(row.frequency) ? row.frequency : 'WEEKLY',
    paidOn: lastPaidAt ? dayOf(lastPaidAt) : addBankingDays(dayOf(now), 1),
  };
  return {
    id: row.accountId,
    batch,
    placedAt: now,
    routing: row.routing,
    accountNumber: row.accountNumber,
    firstName: row.firstName,
    lastName: row.lastName,
    balanceCents,
    checkCents: parseCents(row.paymentAmount) ?? Math.ceil(balanceCents / DEFAULT_CHECK_COUNT),
    payCycle,
    nextCheckOn: paydayAfter(dayOf(now), payCycle),
    status: pmScriptFor(row.accountNumber).refusal === 'notQualified' ? 'notQualified' : 'active',
  };
}

/** The row comes back as it was sent, except that the pay date loses its leading zeros. */
function echo(row: PlacementRow): string[] {
  const paidAt = parsePayDate(row.lastPayDate);
  const echoed = paidAt ? { ...row, lastPayDate: formatMoment(paidAt, 'M/d/yyyy') } : row;
  return PLACEMENT_COLUMNS.map((column) => echoed[column]);
}

function resultLine(fields: string[], [code, description]: Response): string[] {
  const padded = PLACEMENT_COLUMNS.map((_, column) => fields[column] ?? '');
  return [...padded, String(code), description];
}
