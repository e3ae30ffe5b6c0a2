import type { Day } from './calendar.ts';

/** Hours since the first moment of day 0. */
export type Hour = number;

export const hourOf = (day: Day, hourOfDay = 0): Hour => day * 24 + hourOfDay;

/** The clock, and all that is going to happen. It jumps from one event to the next. */
export class Timeline {
  /** The latest first. Events of the same hour happen in the order in which they were added. */
  private readonly events: { at: Hour; happen: () => void }[] = [];

  constructor(public now: Hour) {}

  get today(): Day {
    return Math.floor(this.now / 24);
  }

  at(hour: Hour, happen: () => void): void {
    const event = { at: Math.max(hour, this.now), happen };
    let index = this.events.length;
    for (let next = this.events[index - 1]; next && next.at <= event.at;) {
      this.events[index] = next;
      index -= 1;
      next = index > 0 ? this.events[index - 1] : undefined;
    }
    this.events[index] = event;
  }

  after(hours: number, happen: () => void): void {
    this.at(this.now + hours, happen);
  }

  /** False when nothing is left to happen. */
  advance(): boolean {
    const event = this.events.pop();
    if (event === undefined) return false;
    this.now = event.at;
    event.happen();
    return true;
  }
}
