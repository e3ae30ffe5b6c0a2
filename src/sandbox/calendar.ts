import { DateTime } from 'luxon';

/** `YYYY-MM-DD` in Eastern time. */
export type Day = string;
/** `YYYY-MM-DDTHH:mm:ss` on an Eastern wall clock. Sorts as text. */
export type Moment = string;

const ZONE = 'America/New_York';
const DAY_MS = 86_400_000;
const [SUNDAY, MONDAY, THURSDAY, SATURDAY] = [0, 1, 4, 6];

const FIXED_HOLIDAYS = ['01-01', '06-19', '07-04', '11-11', '12-25'];
const FLOATING_HOLIDAYS = [
  { weekday: MONDAY, from: '01-15', to: '01-21' }, // Martin Luther King Jr.
  { weekday: MONDAY, from: '02-15', to: '02-21' }, // Washington's Birthday
  { weekday: MONDAY, from: '05-25', to: '05-31' }, // Memorial Day
  { weekday: MONDAY, from: '09-01', to: '09-07' }, // Labor Day
  { weekday: MONDAY, from: '10-08', to: '10-14' }, // Columbus Day
  { weekday: THURSDAY, from: '11-22', to: '11-28' }, // Thanksgiving
];

const HOUR_MS = 3_600_000;
let known = { hour: NaN, offsetMs: 0 };

/** The zone's offset is slow to look up, and changes only on the hour. */
export function momentAt(epochMs: number): Moment {
  const hour = Math.floor(epochMs / HOUR_MS);
  if (hour !== known.hour) {
    known = { hour, offsetMs: DateTime.fromMillis(epochMs, { zone: ZONE }).offset * 60_000 };
  }
  return new Date(epochMs + known.offsetMs).toISOString().slice(0, 19);
}

export function epochMsOf(moment: Moment): number {
  return DateTime.fromISO(moment, { zone: ZONE }).toMillis();
}

export function dayOf(moment: Moment): Day {
  return moment.slice(0, 10);
}

export function addDays(day: Day, days: number): Day {
  return new Date(Date.parse(day) + days * DAY_MS).toISOString().slice(0, 10);
}

export function daysBetween(from: Day, to: Day): number {
  return (Date.parse(to) - Date.parse(from)) / DAY_MS;
}

/** The Fed moves a Sunday holiday to Monday, but stays open on the Friday before a Saturday one. */
export function isBankingDay(day: Day): boolean {
  const weekday = new Date(day).getUTCDay();
  const monthDay = day.slice(5);
  if (weekday === SATURDAY || weekday === SUNDAY || FIXED_HOLIDAYS.includes(monthDay)) return false;
  if (weekday === MONDAY && FIXED_HOLIDAYS.includes(addDays(day, -1).slice(5))) return false;
  return !FLOATING_HOLIDAYS.some(
    (holiday) => holiday.weekday === weekday && holiday.from <= monthDay && monthDay <= holiday.to,
  );
}

export function addBankingDays(day: Day, count: number): Day {
  let result = day;
  for (let left = count; left > 0;) {
    result = addDays(result, 1);
    if (isBankingDay(result)) left -= 1;
  }
  return result;
}

/** Reads text in the first of Luxon's formats that fits. */
export function parseMoment(text: string, formats: readonly string[]): Moment | undefined {
  return formats
    .map((format) => DateTime.fromFormat(text, format, { zone: 'utc' }))
    .find((parsed) => parsed.isValid)
    ?.toFormat("yyyy-MM-dd'T'HH:mm:ss");
}

export function formatMoment(moment: Moment, format: string): string {
  return DateTime.fromISO(moment, { zone: 'utc', locale: 'en-US' }).toFormat(format);
}
