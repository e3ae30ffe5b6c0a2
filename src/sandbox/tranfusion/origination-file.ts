import {
  invalidField,
  isDuplicate,
  objectionTo,
  recordOrder,
  VERDICTS,
  type Order,
  type Verdict,
} from '../bank/transfers.ts';
import type { Moment } from '../calendar.ts';
import { issueFile } from '../files/deliveries.ts';
import {
  fieldsOf,
  linesOf,
  readRecord,
  writeRows,
  writeRowsWithHeader,
} from '../files/quoted-csv.ts';
import type { State } from '../state.ts';
import { SUMMARY, VERDICT_DETAIL, type Judged } from './file-layouts.ts';
import { firstBadColumn, ORIGINATION_COLUMNS, toOrder } from './origination-layout.ts';

/** Validates every row, and answers with the Result and Summary files. */
export function takeOriginationFile(state: State, name: string, text: string, now: Moment): void {
  const rows = linesOf(text).map((line): Judged => {
    const order = toOrder(fieldsOf(line));
    const refusal = refusalOf(state, line, order);
    recordOrder(state, order, refusal ? 'invalid' : 'pending', now);
    return { ...order, receivedAt: now, verdict: refusal ?? VERDICTS.validated };
  });
  const folder = 'tranfusion/outbound';
  issueFile(state, { folder, name: `${name}_Result.csv` }, writeRows(VERDICT_DETAIL, rows), now);
  const summary = writeRowsWithHeader(SUMMARY, [rows]);
  issueFile(state, { folder, name: `${name}_Summary.csv` }, summary, now);
}

function refusalOf(state: State, line: string, order: Order): Verdict | undefined {
  const { clientId, storeId } = state.credentials.tranfusion;
  const row = readRecord(line, ORIGINATION_COLUMNS);
  if (!row) return invalidField('record');
  if (row['Unique Client ID'] !== clientId) return invalidField('Unique Client ID');
  if (row['Store ID'] !== storeId) return invalidField('Store ID');
  if (isDuplicate(state, order)) return VERDICTS.duplicate;
  const badColumn = firstBadColumn(row);
  return badColumn ? invalidField(badColumn) : objectionTo(state, order);
}
