import { range } from "../../lib/numbers.js";
import type { DayData, LimitUse, RunData } from "../../lib/report/data.js";
import { unpackDay } from "../../lib/report/packing.js";
import { Timeline } from "../../lib/report/timeline.js";
import type { TableName } from "../../lib/results/tables.js";
import type { Summary } from "../../lib/run/result.js";
import { capital } from "../shared/words.js";
import type { Axis } from "./chart.js";
import { byClock, clockTime, dayName, momentName } from "./times.js";

export const WEEK = 7;

export function dayAxis({ days }: Summary): Axis {
  return { name: "Day", labels: days.map(({ day, date }) => date ?? String(day)) };
}

/** A run's days on one line, or those from `from` up to `to`. */
export function timelineOf(
  { summary, days, periods, dayPeriods }: RunData,
  from?: number,
  to?: number,
): Timeline {
  return new Timeline(
    summary.days.map(({ day }) => day).slice(from, to),
    (dayPeriods ?? days.map(() => periods)).slice(from, to),
  );
}

/** `start` is the hour of the week, from 0, at which the limit's day starts. */
export type WeekLimit = LimitUse & { start: number };

/** The days that the hourly charts show at once. However long the run is, only these are unpacked. */
export class Week {
  readonly line: Timeline;
  /** The periods of the report that come before it. */
  readonly start: number;
  readonly axis: Axis;
  readonly sharedLimits: WeekLimit[];
  private readonly days: DayData[];
  private readonly columns = new Map<string, Map<string, number[]>>();

  constructor(
    readonly run: RunData,
    readonly index: number,
  ) {
    const [from, to] = [index * WEEK, (index + 1) * WEEK];
    this.days = run.days.slice(from, to).map(unpackDay);
    this.line = timelineOf(run, from, to);
    this.start = timelineOf(run, 0, from).length;
    this.axis = timeAxis(run.summary, this.line);
    this.sharedLimits = this.days.flatMap(({ shared = [] }, d) =>
      shared.map((limit) => ({ ...limit, start: this.line.starts[d] })),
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
    return this.days.flatMap((day, d) =>
      Array.from({ length: this.line.dayPeriods[d] }, (_, t) => of(day)?.[t] ?? Number.NaN),
    );
  }
}

function timeAxis(summary: Summary, line: Timeline): Axis {
  const moments = range(line.length).map((t) => line.moment(t));
  const several = line.starts.length > 1;
  const clocked = byClock(summary);
  const texts = moments.map((moment) => (clocked ? clockTime(summary, moment) : String(moment.period)));
  const perHour = 60 / (summary.periodMinutes ?? 60);
  const day = dayName(summary, moments[0]?.day ?? 1);
  const names = clocked ? ["Day and time", `Time on ${day}`] : ["Day and hour", `Hour of ${day}`];
  return {
    name: names[several ? 0 : 1],
    labels: moments.map((moment) => capital(momentName(summary, moment))),
    ticks(width) {
      const room = (perHour * (width - 70)) / line.length;
      const hours = [1, 2, 3, 6, 12].find((step) => step * room >= (several || clocked ? 48 : 26));
      // By the clock, so that ticks keep their hours after it changes.
      const minutesOf = (time: string) => 60 * Number.parseInt(time, 10) + Number(time.slice(-2));
      const onTick = (t: number, step: number) =>
        clocked
          ? (minutesOf(texts[t]) - minutesOf(summary.dayStart ?? "00:00")) % (60 * step) === 0
          : line.before(t) % step === 0;
      return {
        shown: (t) =>
          line.before(t) === 0 ||
          (hours !== undefined && onTick(t, hours) && (hours === 1 || texts[t] !== texts[t - perHour])),
        text: (t) => (several && line.before(t) === 0 ? capital(dayName(summary, moments[t].day)) : texts[t]),
      };
    },
  };
}
