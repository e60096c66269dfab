import { TABLE_NAMES, type TableName } from "../results/tables.js";
import type { ResultRow, RunResult } from "../run/result.js";
import { periodHoursOf } from "../time/period.js";
import type { LimitUse, Moment } from "./data.js";
import { limitUses } from "./shared-limits.js";
import { Timeline } from "./timeline.js";

/** Each is one table of one day. A long run is read a few days at a time. */
const INDEXES_KEPT = 100;

/** A result's tables on one time line. `t` counts periods from 0, through all the days. */
export class Schedule {
  readonly line: Timeline;
  readonly length: number;
  readonly periodHours: number;
  private readonly indexes = new Map<string, Map<string, ResultRow>[]>();
  private readonly uses: LimitUse[][] = [];

  constructor(readonly result: RunResult) {
    const { summary, tables } = result;
    const dayPeriods = tables.map((day) =>
      Math.max(
        ...TABLE_NAMES.map((name) =>
          (day[name] ?? []).reduce((most, { period }) => Math.max(most, period || 0), 0),
        ),
      ),
    );
    this.line = new Timeline(
      summary.days.map(({ day }) => day),
      dayPeriods,
    );
    this.periodHours = periodHoursOf(summary);
    this.length = this.line.length;
  }

  day(t: number) {
    return this.result.summary.days[this.line.dayIndex(t)];
  }

  moment(t: number): Moment {
    return this.line.moment(t);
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
    const d = this.line.dayIndex(t);
    this.uses[d] ??= limitUses(this.result.tables[d]);
    return this.uses[d].filter(({ periods }) => periods.includes(this.line.before(t) + 1));
  }

  private index(table: TableName, t: number): Map<string, ResultRow> | undefined {
    const d = this.line.dayIndex(t);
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
    return byPeriod[this.line.before(t)];
  }
}
