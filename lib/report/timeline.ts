import type { Moment } from "./data.js";

/** Days laid end to end. They differ in length where the clocks change. `t` and `d` count from 0. */
export class Timeline {
  readonly length: number = 0;
  /** The first period of each day. */
  readonly starts: number[] = [];
  private readonly dayIndexes: number[];

  constructor(
    /** The number of each day in its run. */
    private readonly days: number[],
    readonly dayPeriods: number[],
  ) {
    for (const periods of dayPeriods) {
      this.starts.push(this.length);
      this.length += periods;
    }
    this.dayIndexes = dayPeriods.flatMap((periods, d) => new Array<number>(periods).fill(d));
  }

  /** -1 off the line. */
  dayIndex(t: number): number {
    return this.dayIndexes[t] ?? -1;
  }

  /** The periods of its day that come before period `t`. */
  before(t: number): number {
    return t - this.starts[this.dayIndex(t)];
  }

  /** The periods of its day from period `t` on. */
  left(t: number): number {
    return this.dayPeriods[this.dayIndex(t)] - this.before(t);
  }

  moment(t: number): Moment {
    return { day: this.days[this.dayIndex(t)], period: this.before(t) + 1 };
  }

  indexOf({ day, period }: Moment): number {
    return this.starts[this.days.indexOf(day)] + period - 1;
  }
}
