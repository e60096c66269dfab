/** Starts a run on another day of the case. */

import { numberedRowsAre } from "../../lib/case/profile-rows.js";
import { SIDES } from "../../lib/results/tables.js";
import { number } from "../../lib/tables/fields.js";
import { dateOf, isDated, periodsBefore } from "../../lib/time/days.js";
import { date } from "../../lib/time/fields.js";
import { type Calendar, DAY, MAX_DAYS } from "../../lib/time/period.js";
import type { CaseText, TableText } from "./case-text.js";
import { findTable } from "./cells.js";
import { readValue, refuseChange } from "./input.js";
import { calendarOf, listAt, type Tree, textAt, valueAt, withValue } from "./tree.js";

/** `value` is a day's number, or in a dated case its date. */
export function startOn(text: CaseText, value: string): void {
  const calendar = calendarOf(text.contract);
  const day = dayNumber(calendar, value);
  for (const side of SIDES) skipProfileRows(findTable(text[side], "profiles"), calendar, day);
  if (isDated(calendar)) {
    text.contract = withValue(text.contract, ["firstDay"], dateOf(calendar, day));
    return;
  }
  const skipped = periodsBefore(calendar, day);
  for (const side of SIDES) advanceChanges(findTable(text[side], "changes"), skipped);
  for (const list of ["units", "injections"].filter((each) => valueAt(text.contract, each))) {
    const items = listAt(text.contract, list).map((item) => advancePrices(item, skipped));
    text.contract = withValue(text.contract, [list], items);
  }
}

function dayNumber(calendar: Calendar, value: string): number {
  if (/^\d{1,4}(\.0+)?$/.test(value)) return readValue(number({ min: 1, max: MAX_DAYS, whole: true }), value);
  const first = readValue(date, value);
  if (!isDated(calendar))
    refuseChange("The case has no dates.", "Write a day's number, or add firstDay to contract.yaml.");
  return 1 + (Date.parse(first) - Date.parse(calendar.firstDay)) / DAY;
}

/** Rows with time stamps keep their place by themselves. Numbered ones count from the new first day. */
function skipProfileRows(profiles: TableText, calendar: Calendar, day: number): void {
  const { key, rows } = profiles;
  if (key !== "period" || rows.length === 0) return;
  rows.sort((a, b) => Number(a[0]) - Number(b[0]));
  const repeats = numberedRowsAre(rows.length, calendar) === "repeating";
  const start = repeats ? ((day - 1) * calendar.periodsPerDay) % rows.length : periodsBefore(calendar, day);
  if (!repeats && !(start >= 0 && start < rows.length))
    refuseChange("The profiles do not cover this day.", "Choose another day, or add rows for it.");
  const kept = repeats ? [...rows.slice(start), ...rows.slice(0, start)] : rows.slice(start);
  profiles.rows = kept.map((cells, t) => cells.with(0, String(t + 1)));
}

const periodOf = (text: string) => readValue(number(), text);

function advanceChanges(changes: TableText, skipped: number): void {
  changes.rows = changes.rows.flatMap(([table, id, column, value, from, to]) => {
    const [start, end] = [Math.max(1, periodOf(from) - skipped), to && periodOf(to) - skipped];
    return end !== "" && end <= 1 ? [] : [[table, id, column, value, String(start), String(end)]];
  });
}

/** Of the prices that have begun by the new first period, only the latest stays. */
function advancePrices(item: Tree, skipped: number): Tree {
  const steps = listAt(item, "prices")
    .map((step) => ({ step, from: periodOf(textAt(step, "from")) - skipped }))
    .sort((a, b) => a.from - b.from)
    .filter((_, index, all) => (all[index + 1]?.from ?? Infinity) > 1)
    .map(({ step, from }) => withValue(step, ["from"], String(Math.max(1, from))));
  return steps.length > 0 ? withValue(item, ["prices"], steps) : item;
}
