import { parseMoment, type Moment } from '../calendar.ts';
import type { State } from '../state.ts';

const PERIOD_FORMATS = ['MM-dd-yyyy HH:mm:ss', 'MM-dd-yyyy HH:mm', 'MM-dd-yyyy'];

export interface PageRequest {
  start: string;
  end: string;
  /** Empty for the first page. */
  pageId: string;
}

export interface Page<T> {
  rows: T[];
  nextPageId: string | null;
}

/** The rows dated within a period, oldest first, or what is wrong with the request. */
export function pageOf<T>(
  state: State,
  rows: T[],
  momentOf: (row: T) => Moment | undefined,
  request: PageRequest,
): Page<T> | string {
  const start = parseMoment(request.start, PERIOD_FORMATS);
  const end = parseMoment(request.end, PERIOD_FORMATS);
  if (!start || !end || end < start) return 'Invalid date range.';
  const offset = request.pageId === '' ? 0 : offsetIn(request.pageId);
  if (offset === undefined) return 'Invalid page id.';

  // Both specs give 23:59 and the next midnight as the same end of a day.
  const isInPeriod = (at: Moment) =>
    start <= at && (end.endsWith('23:59:00') ? at.slice(0, 16) <= end : at < end);
  const dated = rows
    .map((row) => ({ row, at: momentOf(row) ?? '' }))
    .filter(({ at }) => isInPeriod(at))
    .sort((a, b) => a.at.localeCompare(b.at));
  const next = offset + state.settings.get().pageSize;
  return {
    rows: dated.slice(offset, next).map(({ row }) => row),
    nextPageId: next < dated.length ? Buffer.from(`from:${next}`).toString('base64') : null,
  };
}

function offsetIn(pageId: string): number | undefined {
  const match = /^from:(\d+)$/.exec(Buffer.from(pageId, 'base64').toString());
  return match ? Number(match[1]) : undefined;
}
