import { addDays, daysBetween, type Day } from '../calendar.ts';

const LONGEST_GAP_DAYS = 31;

const dayOfMonth = (day: Day) => Number(day.slice(8));
const isMonthEnd = (day: Day) => dayOfMonth(addDays(day, 1)) === 1;

/** The spec names the two twice-a-month cycles without defining them; these dates are ours. */
const IS_PAYDAY = {
  WEEKLY: (day, paidOn) => daysBetween(paidOn, day) % 7 === 0,
  BIWEEKLY: (day, paidOn) => daysBetween(paidOn, day) % 14 === 0,
  ENDOFMONTH: (day) => isMonthEnd(day),
  SEMIMONTHLY: (day) => dayOfMonth(day) === 15 || isMonthEnd(day),
  TWICEMONTHLY: (day) => dayOfMonth(day) === 1 || dayOfMonth(day) === 15,
  MONTHLY: (day, paidOn) =>
    dayOfMonth(day) === dayOfMonth(paidOn) ||
    (isMonthEnd(day) && dayOfMonth(day) < dayOfMonth(paidOn)),
} satisfies Record<string, (day: Day, paidOn: Day) => boolean>;

export type Frequency = keyof typeof IS_PAYDAY;

export interface PayCycle {
  frequency: Frequency;
  paidOn: Day;
}

export function isFrequency(text: string): text is Frequency {
  return Object.hasOwn(IS_PAYDAY, text);
}

export function paydayAfter(day: Day, { frequency, paidOn }: PayCycle): Day {
  for (let gap = 1; gap < LONGEST_GAP_DAYS; gap += 1) {
    if (IS_PAYDAY[frequency](addDays(day, gap), paidOn)) return addDays(day, gap);
  }
  return addDays(day, LONGEST_GAP_DAYS);
}
