/** Multiplies the profiles of some rows by a factor for each period. */
import { numberedRowsAre } from "../../lib/case/profile-rows.js";
import { clamp, range } from "../../lib/numbers.js";
import { number } from "../../lib/tables/fields.js";
import { instantAfter, isDated, periodsBefore } from "../../lib/time/days.js";
import { lookAheadPeriods } from "../../lib/time/horizon.js";
import { type Calendar, periodLengthOf } from "../../lib/time/period.js";
import { readSeries } from "../../lib/time/series.js";
import { stampReadings } from "../../lib/time/stamp.js";
import { counted } from "../../lib/words.js";
import type { CaseText, TableText } from "./case-text.js";
import { findColumn, findRows, findTable } from "./cells.js";
import { product, type Rows, readValue, refuseChange } from "./input.js";
import { calendarOf } from "./tree.js";

export interface RunLength {
  days: number;
  lookAhead?: number;
}

export function periodsOfRun(calendar: Calendar, { days, lookAhead }: RunLength): number {
  return periodsBefore(calendar, days + 1) + lookAheadPeriods(calendar, lookAhead);
}

/** The rows get profiles of their own, so that others which share the old ones stay as they are. */
export function applyForecast(text: CaseText, target: Rows, value: string, run: RunLength): void {
  const factors = value.split(/\s+/).map((each) => readValue(number({ min: 0 }), each.replace(",", ".")));
  const calendar = calendarOf(text.contract);
  const [table, profiles] = [target.table, "profiles"].map((name) => findTable(text[target.side], name));
  const at = findColumn(table, "profile");
  const leastAt = table.columns.findIndex(({ name }) => name === "min_profile");
  const needed = periodsBefore(calendar, run.days + 1);
  if (factors.length < needed)
    refuseChange(
      `The cell holds ${counted(factors.length, "factor")}, and the run has ${counted(needed, "period")}.`,
      "Give a factor for each period, with spaces between them.",
    );
  const periods = periodsOfRows(profiles, calendar, periodsOfRun(calendar, run));
  const valuesOf = (name: string | undefined, constant: number) => {
    const column = name ? findColumn(profiles, name) : undefined;
    return profiles.rows.map((cells) => (column === undefined ? constant : Number(cells[column])));
  };

  const added = new Map<string, string>();
  for (const cells of findRows(table, target.id)) {
    const sources = JSON.stringify([cells[at], cells[leastAt]]);
    const name = added.get(sources) ?? `forecast ${profiles.columns.length}`;
    if (!added.has(sources)) {
      const least = valuesOf(cells[leastAt], 0);
      for (const [row, usual] of valuesOf(cells[at], 1).entries()) {
        const forecast = Number(product(usual, factors[periods[row]] ?? 1));
        // A renewable stays between its least output and its capacity.
        const kept = leastAt < 0 ? forecast : clamp(forecast, least[row], Math.max(1, usual));
        profiles.rows[row].push(String(kept));
      }
      profiles.columns.push({ name, numeric: true, optional: false });
      added.set(sources, name);
    }
    cells[at] = name;
  }
}

/** The period in which each row starts. Numbered rows that repeat are first written out over the whole run. */
function periodsOfRows(profiles: TableText, calendar: Calendar, periods: number): number[] {
  if (profiles.key === "time" && isDated(calendar) && profiles.rows.length > 0) {
    const cells = profiles.rows.map(([text]) => ({
      text,
      readings: stampReadings(text),
      complain: refuseChange,
    }));
    const { rows = [], edges = [] } = readSeries(cells, calendar) ?? {};
    const [origin, length] = [instantAfter(calendar, 0), periodLengthOf(calendar)];
    profiles.rows = rows.map((row) => profiles.rows[row]);
    return rows.map((_, index) => Math.floor((edges[index] - origin) / length));
  }
  if (profiles.rows.length === 0) {
    profiles.key = "period";
    profiles.columns = [{ name: "period", numeric: true, optional: false }];
    profiles.rows = [["1"]];
  }
  const rows = profiles.rows.sort((a, b) => Number(a[0]) - Number(b[0]));
  if (rows.length < periods && numberedRowsAre(rows.length, calendar) === "repeating") {
    const length = Math.ceil(periods / calendar.periodsPerDay) * calendar.periodsPerDay;
    profiles.rows = range(length).map((t) => rows[t % rows.length].with(0, String(t + 1)));
  }
  return range(profiles.rows.length);
}
