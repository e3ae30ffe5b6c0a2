declare const dateBrand: unique symbol;

/** A calendar date as "YYYY-MM-DD". Dates compare with `<` and `===`. */
export type IsoDate = string & { readonly [dateBrand]: true };

export const DAY_MS = 86_400_000;

function fromUtcMs(ms: number): IsoDate {
  return new Date(ms).toISOString().slice(0, 10) as IsoDate;
}

export function daysInMonth(year: number, month: number): number {
  return new Date(Date.UTC(year, month, 0)).getUTCDate();
}

/** Undefined when there is no such day. Months count from 1. */
export function dateFromParts(year: number, month: number, day: number): IsoDate | undefined {
  const plausible = year >= 1000 && year <= 9999 && month >= 1 && month <= 12 && day >= 1;
  if (!plausible || (day > 28 && day > daysInMonth(year, month))) return undefined;
  return `${year}-${String(month).padStart(2, '0')}-${String(day).padStart(2, '0')}` as IsoDate;
}

export function partsOf(date: IsoDate): { year: number; month: number; day: number } {
  return { year: +date.slice(0, 4), month: +date.slice(5, 7), day: +date.slice(8, 10) };
}

export function parseIsoDate(text: string): IsoDate | undefined {
  const match = /^(\d{4})-(\d\d)-(\d\d)$/.exec(text);
  return match ? dateFromParts(Number(match[1]), Number(match[2]), Number(match[3])) : undefined;
}

/** For text known to be a date, such as a literal. */
export function isoDate(text: string): IsoDate {
  const date = parseIsoDate(text);
  if (date === undefined) throw new RangeError('Not a date as YYYY-MM-DD');
  return date;
}

export function addDays(date: IsoDate, days: number): IsoDate {
  return fromUtcMs(Date.parse(date) + days * DAY_MS);
}

export function daysBetween(from: IsoDate, to: IsoDate): number {
  return (Date.parse(to) - Date.parse(from)) / DAY_MS;
}

/** 0 is Sunday. */
export function weekdayOf(date: IsoDate): number {
  return new Date(date).getUTCDay();
}

/** The given day of a later (or earlier) month, or that month's last day if it is shorter. */
export function dayOfMonth(date: IsoDate, monthsAhead: number, day: number): IsoDate {
  const { year, month } = partsOf(date);
  const lastDay = daysInMonth(year, month + monthsAhead);
  return fromUtcMs(Date.UTC(year, month - 1 + monthsAhead, Math.min(day, lastDay)));
}

export function laterOf(a: IsoDate, b: IsoDate): IsoDate {
  return a > b ? a : b;
}

export function earliestOf(dates: readonly (IsoDate | undefined)[]): IsoDate | undefined {
  return dates.filter((date) => date !== undefined).sort()[0];
}
