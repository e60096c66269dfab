/** A table's time column, whatever kind of file it came from. */
import type { Complain } from "../tables/fields.js";
import { quote } from "../tables/names.js";
import { counted } from "../words.js";
import { type Calendar, DAY, HOUR, MINUTE, periodLengthOf } from "./period.js";
import { instantsOf, STAMP_FAULTS, type Stamp } from "./stamp.js";
import { firstInstantAt, plainTime, wallTimeAt } from "./zone.js";

export interface TimeCell {
  /** As the user sees it. */
  text: string;
  /** From `stampReadings` for text. A cell that holds a real date has just one. */
  readings: Stamp[];
  complain: Complain;
}

/** Rows in order of time. Row `rows[i]` holds from `edges[i]` up to `edges[i + 1]`. */
export interface Series {
  rows: number[];
  edges: number[];
  /** The usual time between rows. */
  step: number;
}

type Clocks = Omit<Calendar, "periodsPerDay">;

/** One fault in a time column tends to repeat in every row. */
const FAULTS_LISTED = 5;

/** The span of time that each row stands for, or `undefined` after a complaint. */
export function readSeries(cells: TimeCell[], calendar: Clocks): Series | undefined {
  let faults = 0;
  const report = (row: number, cause: string, fix: string) => {
    if (faults++ < FAULTS_LISTED) cells[row].complain(cause, fix);
  };
  const stamps = chooseReadings(cells, report);
  if (faults > 0) return undefined;
  const daily = stamps.every(({ dateOnly }) => dateOnly);
  // Among times of day, a date alone is how some spreadsheets write midnight.
  const choices = stamps.map((stamp) => instantsOf({ ...stamp, dateOnly: daily }, calendar));
  const instants = chooseInstants(cells, choices, calendar.timeZone, report);
  if (faults > 0) return undefined;

  const rows = [...cells.keys()].sort((a, b) => instants[a] - instants[b]);
  const starts = rows.map((row) => instants[row]);
  const walls = starts.map((start) => wallTimeAt(start, calendar.timeZone));
  const step = daily ? DAY : (usualStep(starts) ?? periodLengthOf(calendar));
  const spaced = (times: number[], i: number) => i === 0 || times[i] - times[i - 1] === step;
  // Rows that are hours apart may follow the clock, and so be an hour more or less apart where it changes.
  const byClock = step > HOUR && !rows.every((_, i) => spaced(starts, i));
  for (const [i, row] of rows.entries()) {
    if (spaced(starts, i) || (byClock && spaced(walls, i))) continue;
    report(row, ...spacingFault(starts[i - 1], starts[i], step, calendar.timeZone));
  }
  if (faults > 0) return undefined;
  const last = rows.length - 1;
  const endsByClock = byClock || (step > HOUR && stamps[0].offset !== 0);
  const end = endsByClock ? firstInstantAt(walls[last] + step, calendar.timeZone) : starts[last] + step;
  return { rows, edges: [...starts, end], step };
}

type Report = (row: number, cause: string, fix: string) => void;

/** A whole column has the day first or the month first. Its dates must show which. */
function chooseReadings(cells: TimeCell[], report: Report): Stamp[] {
  for (const [row, { text, readings }] of cells.entries()) {
    if (readings.length === 0) report(row, ...STAMP_FAULTS.unreadable(text));
  }
  if (cells.some(({ readings }) => readings.length === 0)) return [];
  const inOrder = (wanted: Stamp["order"]) =>
    cells.flatMap(({ readings }) => readings.find(({ order = wanted }) => order === wanted) ?? []);
  const possible = [inOrder("day-first"), inOrder("month-first")].filter(
    ({ length }) => length === cells.length,
  );
  const doubtful = cells.findIndex(({ readings: [one, other = one] }) => one.wall !== other.wall);
  if (possible.length === 1 || (possible.length === 2 && doubtful < 0)) return possible[0];
  // Hours that run on into the next day do so in only one of the readings.
  const unbroken = possible.filter((stamps) => {
    const walls = stamps.map(({ wall }) => wall).sort((a, b) => a - b);
    return walls.every((wall, i) => i === 0 || wall - walls[i - 1] < DAY);
  });
  if (unbroken.length === 1) return unbroken[0];
  if (possible.length === 2) report(doubtful, ...STAMP_FAULTS.order(cells[doubtful].text));
  else {
    const row = cells.findIndex(({ readings }) => readings.every(({ order }) => order === "month-first"));
    const [, fix] = STAMP_FAULTS.order("");
    report(row, `${quote(cells[row].text)} has the month first, but other rows have the day first.`, fix);
  }
  return [];
}

/** The hour that the clocks repeat needs no offsets if it is written twice, and the rows are in order. */
function chooseInstants(
  cells: TimeCell[],
  choices: number[][],
  zone: string | undefined,
  report: Report,
): number[] {
  const doubled = new Map<number, number[]>();
  for (const [row, [first, second]] of choices.entries()) {
    if (first === undefined) report(row, ...STAMP_FAULTS.skipped(cells[row].text, zone));
    if (second !== undefined) doubled.set(first, [...(doubled.get(first) ?? []), row]);
  }
  const instants = choices.map(([first]) => first);
  const direction = Math.sign(instants[instants.length - 1] - instants[0]) || 1;
  for (const rows of doubled.values()) {
    const later = rows[direction > 0 ? 1 : 0];
    if (rows.length === 2) instants[later] = choices[later][1];
  }
  const follows = (row: number) => !(direction * (instants[row] - instants[row - 1]) <= 0);
  const coarse = (usualStep(instants.toSorted((a, b) => a - b)) ?? 0) > HOUR;
  for (const rows of doubled.values()) {
    const clear = rows.length === 2 ? rows.every((row) => follows(row) && follows(row + 1)) : coarse;
    if (!clear) report(rows[0], ...STAMP_FAULTS.repeated(cells[rows[0]].text, choices[rows[0]], zone));
  }
  return instants;
}

/** The commonest time between neighbours, and the shortest of those that are as common. */
function usualStep(sorted: number[]): number | undefined {
  const counts = new Map<number, number>();
  for (let i = 1; i < sorted.length; i++) {
    const step = sorted[i] - sorted[i - 1];
    if (step > 0) counts.set(step, (counts.get(step) ?? 0) + 1);
  }
  return [...counts].sort(([a, ofA], [b, ofB]) => ofB - ofA || a - b)[0]?.[0];
}

function spacingFault(before: number, start: number, step: number, zone?: string): Parameters<Complain> {
  const at = (instant: number) => plainTime(instant, zone);
  const clockChange = zone === undefined ? " If the clocks change here, name the time zone." : "";
  if (start === before) return [`${at(start)} appears twice.`, `Remove one of the rows.${clockChange}`];
  if ((start - before) % step !== 0) {
    const cause = `${at(start)} is ${duration(start - before)} after the time before it, but most rows are ${duration(step)} apart.`;
    return [cause, "Space the rows evenly."];
  }
  const [first, last] = [before + step, start - step];
  return first === last
    ? [`The row for ${at(first)} is missing.`, `Add it.${clockChange}`]
    : [`The rows from ${at(first)} to ${at(last)} are missing.`, `Add them.${clockChange}`];
}

export function duration(length: number): string {
  if (length % DAY === 0) return counted(length / DAY, "day");
  return length % HOUR === 0 ? counted(length / HOUR, "hour") : counted(length / MINUTE, "minute");
}
