/** Turns PyPSA's snapshots and their weightings into periods and days. */
import { join } from "node:path";
import { refuse } from "../../../lib/errors.js";
import { range, total } from "../../../lib/numbers.js";
import { looseName, quote } from "../../../lib/tables/names.js";
import { MAX_ROWS } from "../../../lib/tables/sheet.js";
import { readTable } from "../../../lib/tables/table.js";
import { wholeDays } from "../../../lib/time/coverage.js";
import { type Calendar, MINUTE, PERIOD_MINUTES } from "../../../lib/time/period.js";
import { MAX_DAY_HOURS, MAX_DAY_PERIODS } from "../../../lib/time/read-calendar.js";
import { resample, spanOf } from "../../../lib/time/resample.js";
import { duration, readSeries, type Series } from "../../../lib/time/series.js";
import { stampReadings } from "../../../lib/time/stamp.js";
import { isoTime } from "../../../lib/time/zone.js";
import { calendarOf, firstDayOf, givenTerms, type Terms, zoneOfStamps } from "../calendar.js";
import type { Notes } from "../notes.js";
import type { ImportOptions } from "../options.js";
import { figure, text } from "./attributes.js";
import type { Folder, SnapshotRows } from "./folder.js";

export interface Snapshots extends SnapshotRows {
  calendar: Calendar;
  /** The mean length of a snapshot. */
  hours: number;
}

const WEIGHTING = figure(NaN, { min: 0 });
const COLUMNS = {
  label: text,
  snapshot: text,
  objective: WEIGHTING,
  stores: WEIGHTING,
  weightings: WEIGHTING,
};
const MINUTES_A_DAY = 1440;

type SnapshotRow = ReturnType<typeof readRows>[number];

export function readSnapshots(folder: Folder, options: ImportOptions, notes: Notes): Snapshots {
  const file = join(folder.path, "snapshots.csv");
  const rows = readRows(folder, file);
  const labels = [
    rows.map(({ label }) => label),
    rows.map(({ snapshot }) => snapshot),
    range(rows.length).map(String),
  ];
  const terms = givenTerms(options, [], notes);
  const stamps = readStamps(rows, terms, notes);
  const minutes = lengthsOf(rows, stamps?.series, notes);
  const periodMinutes = Math.max(
    ...PERIOD_MINUTES.filter((period) => minutes.every((each) => each % period === 0)),
  );
  const count = total(minutes) / periodMinutes;
  if (count > MAX_ROWS)
    refuse(
      { file },
      `The snapshots come to more than the limit of ${MAX_ROWS} periods.`,
      "Export fewer snapshots.",
    );
  if (count > rows.length)
    notes.assumed(`A snapshot's values are held over periods of ${periodMinutes} minutes.`);

  const order = stamps?.series.rows ?? range(rows.length);
  if (order.some((row, index) => row !== index))
    notes.warn("The snapshots are put in order of time. PyPSA takes them as they stand.");
  const wholeDay = MINUTES_A_DAY / periodMinutes;
  const oneOddDay =
    count < wholeDay ||
    (count % wholeDay !== 0 &&
      count <= Math.min(MAX_DAY_PERIODS, (MAX_DAY_HOURS * 60) / periodMinutes) &&
      !terms.timeZone &&
      !terms.dayStart);
  const agree = stamps && minutes.every((each) => each * MINUTE === stamps.series.step);
  if (stamps && !agree && rows.length > 1) {
    notes.warn(
      `The snapshots are ${duration(stamps.series.step)} apart, but their weightings say otherwise. As in PyPSA, each lasts its weighting. The dates are left out.`,
    );
  } else if (stamps && oneOddDay)
    notes.assumed("The snapshots are no whole number of days, so they make one day with no dates.");

  let periods: Pick<Snapshots, "calendar" | "ofPeriod">;
  if (agree && !oneOddDay)
    periods = datedPeriods(file, stamps.series, { ...terms, timeZone: stamps.timeZone, periodMinutes });
  else {
    const periodsPerDay = oneOddDay ? count : wholeDay;
    const held = order.flatMap((row) => range(minutes[row] / periodMinutes).map(() => row));
    periods = {
      calendar: calendarOf({ periodMinutes, periodsPerDay }),
      ofPeriod: held.slice(0, count - (count % periodsPerDay)),
    };
  }
  const { length } = periods.ofPeriod;
  if (length < count) notes.warn("Snapshots outside the case's whole days are left out.");
  if (length > periods.calendar.periodsPerDay + 60 / periodMinutes) {
    notes.warn(
      "PyPSA plans all snapshots at once, and gridpipe a day at a time. See --days and --look-ahead of a run.",
    );
  }
  return { labels, ...periods, hours: total(minutes) / rows.length / 60 };
}

/** With no file, a network has the one snapshot "now". */
function readRows(folder: Folder, file: string) {
  const sheet = folder.open("snapshots.csv", [
    "name",
    "snapshot",
    "objective",
    "stores",
    "generators",
    "weightings",
  ]);
  folder.problems.throwIfAny();
  if (!sheet) return [{ label: "now", snapshot: "now", objective: NaN, stores: NaN }];
  const titles = sheet.header.cells.map(looseName);
  if (titles.includes("timestep")) {
    refuse(
      { file, row: sheet.header.line, column: "timestep" },
      "The network has several investment periods, and a case has one set of plants.",
      "Export a network with one period's snapshots, and the components that are active in it.",
    );
  }
  const cells = titles.map((title, at) => {
    if (Object.hasOwn(COLUMNS, title) && title !== "label") return title;
    return at === 0 ? "label" : title && "#";
  });
  const table = readTable(
    file,
    { ...sheet, header: { ...sheet.header, cells } },
    COLUMNS,
    folder.problems,
    "label",
    () => undefined,
  );
  if (table.rows.length === 0)
    refuse({ file }, "There are no snapshots.", "Add a row for each, or remove the file.");
  const seen = new Set<string>();
  const column = cells.includes("snapshot") ? "snapshot" : "label";
  const rows = table.rows.map(({ line, values }) => {
    const { label, objective, stores, weightings, [column]: snapshot } = values;
    const at = { file, row: line, column: column === "label" ? "1" : column };
    if (snapshot === "") folder.problems.add(at, "The snapshot has no name or time.", "Fill it in.");
    else if (seen.has(snapshot))
      folder.problems.add(
        at,
        `${quote(snapshot)} appears twice.`,
        "Remove one of the rows, or write times in UTC.",
      );
    seen.add(snapshot);
    const orOld = (value: number) => (Number.isNaN(value) ? weightings : value);
    return { label, snapshot, objective: orOld(objective), stores: orOld(stores) };
  });
  folder.problems.throwIfAny();
  return rows;
}

/** Snapshots may be mere labels, or chosen hours of a year. Only evenly spaced times give dates. */
function readStamps(rows: SnapshotRow[], terms: Terms, notes: Notes) {
  const faults: string[] = [];
  const cells = rows.map(({ snapshot: text }) => ({
    text,
    readings: stampReadings(text),
    complain: (cause: string) => void faults.push(cause),
  }));
  if (cells.every(({ readings }) => readings.length === 0)) return undefined;
  const timeZone = terms.timeZone ?? zoneOfStamps(cells, notes);
  const series = readSeries(cells, { timeZone });
  if (!series) notes.warn(`The snapshots follow one another as they stand, with no dates. ${faults[0]}`);
  return series && { series, timeZone };
}

/** Each snapshot's minutes. In PyPSA the time that passes is the `stores` weighting, whatever the stamps say. */
function lengthsOf(rows: SnapshotRow[], stamps: Series | undefined, notes: Notes): number[] {
  const fits = (minutes: number) =>
    minutes > 0 && minutes <= MINUTES_A_DAY && minutes % PERIOD_MINUTES[0] === 0;
  const toMinutes = (hours: number) => Math.round(hours * 600) / 10;
  let lengths = rows.map(({ stores }) => toMinutes(stores));
  if (!lengths.every(fits)) {
    const usual = stamps && fits(stamps.step / MINUTE) ? stamps.step / MINUTE : 60;
    if (lengths.some((minutes) => (Number.isNaN(minutes) ? 60 : minutes) !== usual))
      notes.warn(
        `The weightings give no length for a period, so a snapshot lasts ${duration(usual * MINUTE)}. In PyPSA it lasts its weighting, or an hour.`,
      );
    lengths = rows.map(() => usual);
  }
  if (rows.some(({ objective }, row) => toMinutes(Number.isNaN(objective) ? 1 : objective) !== lengths[row]))
    notes.warn(
      "The objective weightings are not the snapshots' lengths. Costs count by the hour here, so they differ from PyPSA's.",
    );
  return lengths;
}

/** Unless the flags say otherwise, day 1 starts with the first snapshot. */
function datedPeriods(file: string, series: Series, terms: Terms) {
  const dayStart = terms.dayStart ?? isoTime(series.edges[0], terms.timeZone).slice(11, 16);
  const firstDay = terms.firstDay ?? firstDayOf(series, { ...terms, dayStart });
  const calendar = { ...calendarOf({ ...terms, dayStart, firstDay }), firstDay };
  const { first, last } = wholeDays(calendar, spanOf(series, calendar));
  const ofPeriod = [...resample(series, calendar, range(series.rows.length))];
  if (first !== 1 || last < 1 || !ofPeriod.every(Number.isInteger)) {
    refuse(
      { file },
      `The snapshots do not fill the periods of a day that starts on ${firstDay} at ${dayStart}.`,
      "Change --first-day and --day-start, or leave them out.",
    );
  }
  return { calendar, ofPeriod };
}
