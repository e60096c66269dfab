import { TABLE_NAMES, type TableName } from "../results/tables.js";
import type { ResultRow, RunResult } from "../run/result.js";
import { periodHoursOf } from "../time/period.js";
import type { LimitUse, Moment } from "./data.js";
import { limitUses } from "./shared-limits.js";

/** Each is one table of one day. A long run is read a few days at a time. */
const INDEXES_KEPT = 100;

/** A result's tables on one time line. `t` counts periods from 0, through all the days. */
export class Schedule {
  /** Periods in a day; 0 when there are no tables. */
  readonly periods: number = 0;
  readonly length: number;
  readonly periodHours: number;
  private readonly indexes = new Map<string, Map<string, ResultRow>[]>();
  private readonly uses: LimitUse[][] = [];

  constructor(readonly result: RunResult) {
    for (const rows of result.tables.flatMap((day) => TABLE_NAMES.map((name) => day[name] ?? []))) {
      for (const { period } of rows) if (period > this.periods) this.periods = period;
    }
    this.periodHours = periodHoursOf(result.summary);
    this.length = this.periods * result.tables.length;
  }

  day(t: number) {
    return this.result.summary.days[this.dayIndex(t)];
  }

  moment(t: number): Moment {
    return { day: this.day(t).day, period: (t % this.periods) + 1 };
  }

  rows(table: TableName, t: number): ResultRow[] {
    return [...(this.index(table, t)?.values() ?? [])];
  }

  /** `NaN` where the result has no such row, so that every comparison with it is false. */
  value(table: TableName, column: string, id: string, t: number): number {
    return Number(this.index(table, t)?.get(id)?.[column]);
  }

  total(table: TableName, column: string, t: number): number {
    return this.rows(table, t).reduce((sum, row) => sum + Number(row[column]), 0);
  }

  /** The shared limits that have a term in the period. */
  sharedLimits(t: number): LimitUse[] {
    const d = this.dayIndex(t);
    this.uses[d] ??= limitUses(this.result.tables[d]);
    return this.uses[d].filter(({ periods }) => periods.includes((t % this.periods) + 1));
  }

  private dayIndex(t: number): number {
    return Math.floor(t / this.periods);
  }

  private index(table: TableName, t: number): Map<string, ResultRow> | undefined {
    const d = this.dayIndex(t);
    const key = `${table} ${d}`;
    let byPeriod = this.indexes.get(key);
    if (!byPeriod) {
      byPeriod = [];
      for (const row of this.result.tables[d]?.[table] ?? []) {
        byPeriod[row.period - 1] ??= new Map();
        byPeriod[row.period - 1].set(row.id ?? "", row);
      }
      if (this.indexes.size >= INDEXES_KEPT) this.indexes.clear();
      this.indexes.set(key, byPeriod);
    }
    return byPeriod[t % this.periods];
  }
}
