import type { Day } from './calendar.ts';
import type { PmReport, Report } from './reports.ts';
import { outcomeOf, weighted, type Stage } from './stage.ts';
import { hourOf, type Hour } from './timeline.ts';

const DAILY_FILES = ['activity', 'late-returns', 'stops', 'reconciliation'] as const;
export type DailyFile = (typeof DAILY_FILES)[number];

/** The longest is longer than a check takes to lapse. */
const DELAYS_HOURS = weighted([0, 26], [3, 4], [11, 4], [30, 4], [80, 4], [170, 3], [400, 3]);
const REPEAT_AFTER_HOURS = weighted([0, 4], [1, 1], [60, 1], [500, 1]);

/** Brings the world's reports to the office: late, out of order, and some of them twice. */
export class Mail {
  private sent = 0;
  private readonly filesOnTheirWay = new Map<number, PmReport[]>();

  constructor(
    private readonly stage: Stage,
    private readonly rolls: readonly number[],
    private readonly deliver: (reports: readonly Report[]) => void,
  ) {}

  send(report: Report): void {
    const serial = this.sent++;
    this.carry([report], serial, this.stage.timeline.now + this.delayHours(serial));
  }

  /** Adds a row to one of today's files, which leave at midnight. */
  file(kind: DailyFile, row: PmReport): void {
    const serial = serialOf(kind, row.on);
    const rows = this.filesOnTheirWay.get(serial);
    if (rows) return void rows.push(row);
    const first = [row];
    this.filesOnTheirWay.set(serial, first);
    const arrival = this.arrivalOf(kind, row.on);
    this.stage.timeline.at(arrival, () => this.filesOnTheirWay.delete(serial));
    this.carry(first, serial, arrival);
  }

  /** When the last of these days' files comes. Empty ones come too, and are as late as any. */
  lastArrival(kind: DailyFile, from: Day, through: Day): Hour {
    let last = 0;
    for (let day = from; day <= through; day++) last = Math.max(last, this.arrivalOf(kind, day));
    return last;
  }

  private arrivalOf(kind: DailyFile, day: Day): Hour {
    return hourOf(day + 1) + this.delayHours(serialOf(kind, day));
  }

  private rollFor(serial: number): number {
    return this.rolls.length === 0 ? 0 : (this.rolls[serial % this.rolls.length] ?? 0);
  }

  private delayHours(serial: number): number {
    return outcomeOf(DELAYS_HOURS, this.rollFor(serial));
  }

  private carry(reports: readonly Report[], serial: number, arrival: Hour): void {
    const { timeline } = this.stage;
    timeline.at(arrival, () => this.deliver(reports));
    const repeatAfterHours = outcomeOf(REPEAT_AFTER_HOURS, this.rollFor(serial));
    if (repeatAfterHours === 0) return;
    timeline.at(arrival + repeatAfterHours, () => {
      this.stage.saw('report heard twice');
      this.deliver(reports);
    });
  }
}

function serialOf(kind: DailyFile, day: Day): number {
  return day * (DAILY_FILES.length + 1) + DAILY_FILES.indexOf(kind);
}
