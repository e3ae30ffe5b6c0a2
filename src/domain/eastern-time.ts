// Workflows must not import this file: luxon reads the host's time zone data, which a replay on
// another host need not share.
import { DateTime } from 'luxon';
import { isoDate, type IsoDate } from './dates.ts';

export const EASTERN = 'America/New_York';

export function inEastern(instant: Date): DateTime {
  return DateTime.fromJSDate(instant, { zone: EASTERN });
}

export function businessDateOf(instant: Date): IsoDate {
  return isoDate(inEastern(instant).toFormat('yyyy-MM-dd'));
}

/** The instant at which clocks in New York show `time` ("HH:mm") on `date`. */
export function easternInstant(date: IsoDate, time: string): Date {
  return DateTime.fromISO(`${date}T${time}`, { zone: EASTERN }).toJSDate();
}
