import type { DayData, LimitUse, RunData } from "../../lib/report/data.js";
import { unpackDay } from "../../lib/report/packing.js";
import type { TableName } from "../../lib/results/tables.js";
import type { Summary } from "../../lib/run/result.js";
import type { Axis } from "./chart.js";

export const WEEK = 7;

export function dayAxis({ days }: Summary): Axis {
  return { name: "Day", labels: days.map(({ day }) => String(day)) };
}

/** `start` is the hour of the week, from 0, at which the limit's day starts. */
export type WeekLimit = LimitUse & { start: number };

/** The days that the hourly charts show at once. However long the run is, only these are unpacked. */
export class Week {
  readonly axis: Axis;
  readonly sharedLimits: WeekLimit[];
  private readonly days: DayData[];
  private readonly columns = new Map<string, Map<string, number[]>>();

  constructor(
    readonly run: RunData,
    readonly index: number,
  ) {
    const slice = <T>(days: T[]) => days.slice(index * WEEK, (index + 1) * WEEK);
    this.days = slice(run.days).map(unpackDay);
    this.axis = hourAxis(slice(dayAxis(run.summary).labels), run.periods);
    this.sharedLimits = this.days.flatMap(({ shared = [] }, d) =>
      shared.map((limit) => ({ ...limit, start: d * run.periods })),
    );
  }

  bindingLimits(hour: number): WeekLimit[] {
    return this.sharedLimits.filter(
      ({ binds, start, periods }) => binds && periods.includes(hour - start + 1),
    );
  }

  /** A column of a result table: each id's value in each hour of the week, or `NaN` where it has none. */
  column(table: TableName, column: string): Map<string, number[]> {
    const key = `${table} ${column}`;
    const row = (r: number) => this.hourly((day) => day.tables[table]?.[column]?.[r]);
    const found = this.columns.get(key) ?? new Map(this.run.ids[table]?.map((id, r) => [id, row(r)]));
    this.columns.set(key, found);
    return found;
  }

  value(table: TableName, column: string, id: string, hour: number): number {
    return this.column(table, column).get(id)?.[hour] ?? Number.NaN;
  }

  total(table: TableName, column: string): number[] {
    return this.sum([...this.column(table, column).values()]);
  }

  sum(rows: number[][]): number[] {
    return this.axis.labels.map((_, t) => rows.reduce((sum, row) => sum + (row[t] || 0), 0));
  }

  costs(): number[] | undefined {
    return this.days[0].cost && this.hourly((day) => day.cost);
  }

  private hourly(of: (day: DayData) => number[] | undefined): number[] {
    return this.days.flatMap((day) =>
      Array.from({ length: this.run.periods }, (_, t) => of(day)?.[t] ?? Number.NaN),
    );
  }
}

function hourAxis(days: string[], periods: number): Axis {
  const labels = days.flatMap((day) =>
    Array.from({ length: periods }, (_, t) => `Day ${day}, hour ${t + 1}`),
  );
  const several = days.length > 1;
  return {
    name: several ? "Day and hour" : `Hour of day ${days[0]}`,
    labels,
    ticks(width) {
      const room = (width - 70) / labels.length;
      const every = [1, 2, 3, 6, 12].find((step) => step * room >= (several ? 48 : 26)) ?? periods;
      const startsDay = (index: number) => several && index % periods === 0;
      return {
        shown: (index) => (index % periods) % every === 0,
        text: (index) => (startsDay(index) ? `Day ${days[index / periods]}` : String((index % periods) + 1)),
      };
    },
  };
}
