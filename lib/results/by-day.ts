import type { DayTables, RunResult, Summary } from "../run/result.js";
import { summarise } from "../run/summary.js";

/** The days from `from` to `to`, both included. An end that is left out is the run's own. */
export interface DayRange {
  from?: number;
  to?: number;
  /** An earlier version of day `to`, from before it was redone. They count from 1. */
  version?: number;
}

/** A result whose tables are read a day at a time, so that its size does not matter. */
export interface ResultByDay {
  summary: Summary;
  /** A day's tables. A source may leave out all but the table `only`. */
  tablesOf(day: number, only?: string): DayTables | Promise<DayTables>;
}

export function byDay({ summary, tables }: RunResult): ResultByDay {
  const places = new Map(summary.days.map(({ day }, d) => [day, d]));
  return { summary, tablesOf: (day) => tables[places.get(day) ?? -1] ?? {} };
}

/** The summary of some days of a result, with their own totals, and marked as a part. */
export function summaryWithin(summary: Summary, { from, to }: DayRange): Summary {
  if (from === undefined && to === undefined) return summary;
  const days = summary.days.filter(({ day }) => day >= (from ?? 1) && day <= (to ?? Infinity));
  const part = summarise({ ...summary, name: summary.case }, summary.settings, days);
  const isPart = days.length > 0 && days.length < summary.settings.days;
  return isPart ? { ...part, range: { from: days[0].day, to: days[days.length - 1].day } } : part;
}
