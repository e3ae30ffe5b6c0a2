import { bankScriptFor } from '../bank/scripts.ts';
import { wasPaid, type Transfer } from '../bank/transfers.ts';
import { formatMoment, type Moment } from '../calendar.ts';
import { issueFile } from '../files/deliveries.ts';
import { writeRows } from '../files/quoted-csv.ts';
import type { State } from '../state.ts';
import { RETURN_DETAIL, SETTLEMENT_DETAIL, VERDICT_DETAIL, type Judged } from './file-layouts.ts';

const NAME_STAMPS = { RiskManagement: 'yyyyMMdd', Return: 'yyMMddHHmmss', Settle: 'yyMMddHHmmss' };

export function issueRiskFile(state: State, reviewed: Transfer[], now: Moment): void {
  const rows = batchItems(reviewed).map((transfer): Judged => ({
    ...transfer,
    verdict: transfer.isRiskDeclined ? [0, 'Declined - negative account history'] : [1, 'Accepted'],
  }));
  if (rows.length > 0) issue(state, 'RiskManagement', writeRows(VERDICT_DETAIL, rows), now);
}

/** Comes every banking day, even with nothing in it. */
export function issueReturnFile(state: State, returned: Transfer[], now: Moment): void {
  issue(state, 'Return', writeRows(RETURN_DETAIL, batchItems(returned)), now);
}

/** An item returned on its settlement day comes too late to be struck off the list. */
export function issueSettleFile(state: State, due: Transfer[], now: Moment): void {
  const rows = batchItems(due).filter(
    (item) =>
      wasPaid(item) || bankScriptFor(item.accountNumber).returns?.when === 'onSettlementDay',
  );
  if (rows.length > 0) issue(state, 'Settle', writeRows(SETTLEMENT_DETAIL, rows), now);
}

function batchItems(transfers: Transfer[]): Transfer[] {
  return transfers.filter(({ rail }) => rail === 'tranfusion');
}

function issue(state: State, kind: keyof typeof NAME_STAMPS, text: string, now: Moment): void {
  const stamp = formatMoment(now, NAME_STAMPS[kind]);
  const name = `${stamp}_${state.credentials.tranfusion.storeId}_${kind}.csv`;
  issueFile(state, { folder: 'tranfusion/outbound', name }, text, now);
}
