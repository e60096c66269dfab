/** How the rows of a table of profiles become periods, by number or by time stamp. */
import type { Field } from "../tables/fields.js";
import type { Row } from "../tables/table.js";
import { describeSpan, wholeDays } from "../time/coverage.js";
import { type DatedCalendar, daysFilled, isDated, periodsBefore } from "../time/days.js";
import type { Calendar } from "../time/period.js";
import { spanOf } from "../time/resample.js";
import type { Series, TimeCell } from "../time/series.js";
import { stampReadings } from "../time/stamp.js";
import { plainTime } from "../time/zone.js";

export type ProfileRow = Row<Record<string, number | string>>;

/** What a table's multipliers may come to, once its rows are held over shorter periods. */
const MAX_MULTIPLIERS = 20_000_000;

/** Stamps are kept as text, since they can only be read together. */
export const stampText: Field<string> = { read: (text) => text };

export function timeCells(rows: ProfileRow[]): TimeCell[] {
  return rows.map((row) => {
    const text = String(row.values.time);
    return { text, readings: stampReadings(text), complain: (cause, fix) => row.report("time", cause, fix) };
  });
}

/** Whether a series holds a whole day of the run, and is of a size that can be kept. */
export function checkSeriesFits(
  rows: ProfileRow[],
  series: Series,
  calendar: Calendar & DatedCalendar,
  fix: string,
): boolean {
  const span = spanOf(series, calendar);
  const { first, last } = wholeDays(calendar, span);
  const [start, end] = [0, rows.length].map((edge) => plainTime(series.edges[edge], calendar.timeZone));
  const row = rows[series.rows[0]];
  if (last < first) {
    const dayOne = describeSpan(calendar, { from: 0, to: periodsBefore(calendar, 2) });
    row.report(
      "time",
      `The rows run from ${start} to ${end}, and cover no whole day: day 1 runs ${dayOne}.`,
      fix,
    );
  } else if ((span.to - span.from) * (Object.keys(row.values).length - 1) > MAX_MULTIPLIERS) {
    const cause = `From ${start} to ${end}, the profiles come to more than the limit of ${MAX_MULTIPLIERS} multipliers.`;
    row.report("time", cause, "Give a shorter span, or fewer profiles.");
  } else return true;
  return false;
}

/**
 * Numbered rows fill whole days, or repeat evenly within one. In a dated case they may instead fill days of
 * which one has a clock change, as 25 hourly rows do. Those belong to their dates, and do not repeat.
 */
export function numberedRowsAre(count: number, calendar: Calendar): "repeating" | "dated" | "uneven" {
  const { periodsPerDay } = calendar;
  if (!(count % periodsPerDay > 0 && periodsPerDay % count > 0)) return "repeating";
  return isDated(calendar) && periodsBefore(calendar, daysFilled(calendar, count) + 1) === count
    ? "dated"
    : "uneven";
}
