/** Turns the rows of a user's profile table into periods, and completes the calendar from them. */
import {
  checkSeriesFits,
  numberedRowsAre,
  type ProfileRow,
  timeCells,
} from "../../../lib/case/profile-rows.js";
import type { Profile } from "../../../lib/case/types.js";
import { refuse } from "../../../lib/errors.js";
import { wholeDays } from "../../../lib/time/coverage.js";
import { dateOf, periodsBefore } from "../../../lib/time/days.js";
import { type Calendar, DAY, periodLengthOf } from "../../../lib/time/period.js";
import { datedProfile, resample, spanOf } from "../../../lib/time/resample.js";
import { duration, readSeries } from "../../../lib/time/series.js";
import { counted } from "../../../lib/words.js";
import { calendarOf, firstDayOf, type Terms, zoneOfStamps } from "../calendar.js";
import type { Notes } from "../notes.js";

export interface Periods {
  calendar: Calendar;
  /** Takes a column in the order of the rows. */
  profileOf(column: number[]): Profile;
}

/** `undefined` after a fault in the rows. */
export function stampedPeriods(rows: ProfileRow[], terms: Terms, notes: Notes): Periods | undefined {
  const cells = timeCells(rows);
  const zoned = { ...terms, timeZone: terms.timeZone ?? zoneOfStamps(cells, notes) };
  const series = readSeries(cells, zoned);
  if (!series) return undefined;
  const firstDay = terms.firstDay ?? firstDayOf(series, zoned);
  const calendar = { ...calendarOf({ ...zoned, firstDay }), firstDay };
  const fix =
    "Stamp each row with the start of its span, and give whole days. --day-start and --time-zone say when a day starts.";
  if (!checkSeriesFits(rows, series, calendar, fix)) return undefined;

  const span = spanOf(series, calendar);
  const { first, last } = wholeDays(calendar, span);
  const length = periodLengthOf(calendar);
  const days = `${counted(last - first + 1, "day")}, from ${dateOf(calendar, first)} to ${dateOf(calendar, last)}`;
  notes.assumed(`Each stamp is the start of its row's span. The rows cover ${days}.`);
  if (series.edges[rows.length] - series.edges[0] > (span.to - span.from) * length) {
    notes.warn(
      "Rows before day 1 starts, or in a period that they do not fill, are left out. See --day-start.",
    );
  }
  if (span.to > periodsBefore(calendar, last + 1))
    notes.assumed("The rows after the last whole day serve only as look-ahead.");
  if (series.step !== length) {
    const how = series.step < length ? "averaged" : "held";
    notes.assumed(
      `Rows are ${duration(series.step)} apart, and are ${how} over periods of ${duration(length)}. See --period-minutes.`,
    );
  }
  return { calendar, profileOf: (column) => resample(series, calendar, column) };
}

/** Sorts the rows, each of which is one period. `undefined` after a fault in them. */
export function numberedPeriods(
  file: string,
  rows: ProfileRow[],
  terms: Terms,
  notes: Notes,
): Periods | undefined {
  rows.sort((a, b) => Number(a.values.period) - Number(b.values.period));
  const stray = rows.find(({ values }, index) => values.period !== index + 1);
  stray?.report("period", "A period is missing or repeated here.", "Number the rows 1, 2, 3 and so on.");
  if (stray) return undefined;
  const count = rows.length;
  const wholeDay = DAY / periodLengthOf(terms);
  const day = terms.periodsPerDay ?? (terms.firstDay ? wholeDay : Math.min(count, wholeDay));
  const calendar = calendarOf({ ...terms, periodsPerDay: day });
  const kind = numberedRowsAre(count, calendar);
  if (kind === "uneven") {
    const fix = "Give whole days. For a day on which the clocks change, add --first-day and --time-zone.";
    refuse({ file }, `There are ${count} periods, and a day has ${day}.`, fix);
  }
  if (count > day && kind === "repeating") {
    const each = duration(periodLengthOf(terms));
    notes.assumed(
      `Each row is ${each}, so ${count} rows were read as ${counted(count / day, "day")}. See --period-minutes.`,
    );
  }
  return { calendar, profileOf: (column) => (kind === "dated" ? datedProfile(column) : column) };
}
