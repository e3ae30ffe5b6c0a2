// The model's own calendar, worked out another way than the product's so that each checks the other.

/** Days since 1 January 2026. */
export type Day = number;

const FIRST_YEAR = 2026;
/** A plan of a few dollars a month runs for decades. */
const YEARS = 100;
const DAY_MS = 86_400_000;
const EPOCH_MS = Date.UTC(FIRST_YEAR, 0, 1);
const [SUNDAY, MONDAY, THURSDAY, SATURDAY] = [0, 1, 4, 6];

const weekday = (day: Day) => (day + THURSDAY) % 7;

function holidaysOf(year: number): Day[] {
  const on = (month: number, date: number) => (Date.UTC(year, month - 1, date) - EPOCH_MS) / DAY_MS;
  const nth = (n: number, wanted: number, month: number) =>
    on(month, 1) + ((wanted - weekday(on(month, 1)) + 7) % 7) + 7 * (n - 1);
  const fixed = [on(1, 1), on(6, 19), on(7, 4), on(11, 11), on(12, 25)];
  return [
    ...fixed.map((day) => (weekday(day) === SUNDAY ? day + 1 : day)),
    ...[nth(3, MONDAY, 1), nth(3, MONDAY, 2), nth(1, MONDAY, 6) - 7, nth(1, MONDAY, 9)],
    ...[nth(2, MONDAY, 10), nth(4, THURSDAY, 11)],
  ];
}

const HOLIDAYS = new Set(
  Array.from({ length: YEARS }, (_, index) => holidaysOf(FIRST_YEAR + index)).flat(),
);

const NAMES = Array.from({ length: YEARS * 365 }, (_, day) =>
  new Date(EPOCH_MS + day * DAY_MS).toISOString().slice(0, 10),
);
const DAYS = new Map(NAMES.map((name, day) => [name, day]));

export const DAY_NAMES: readonly string[] = NAMES;

export function dayNamed(name: string): Day {
  const day = DAYS.get(name);
  if (day === undefined) throw new RangeError(`${name} is outside the model's calendar`);
  return day;
}

export function banksOpen(day: Day): boolean {
  return weekday(day) !== SUNDAY && weekday(day) !== SATURDAY && !HOLIDAYS.has(day);
}

export function bankingDaysAfter(from: Day, count: number): Day {
  let day = from;
  for (let left = count; left > 0;) {
    day += 1;
    if (banksOpen(day)) left -= 1;
  }
  return day;
}
