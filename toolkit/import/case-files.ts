import { Document, stringify, visit } from "yaml";
import { CASE_FORMAT } from "../../lib/case/setting.js";
import type { Side } from "../../lib/case/types.js";
import { InputError, refuse } from "../../lib/errors.js";
import { range } from "../../lib/numbers.js";
import type { Field } from "../../lib/tables/fields.js";
import type { Place } from "../../lib/tables/problems.js";
import { MAX_ROWS } from "../../lib/tables/sheet.js";
import { formatCsv } from "../../lib/tables/write.js";
import { daysFilled, instantAfter, isDated } from "../../lib/time/days.js";
import { type Calendar, horizonOf, profileAt } from "../../lib/time/horizon.js";
import { isoTime } from "../../lib/time/zone.js";
import { CASE_TABLES } from "./case-tables.js";
import { changesInForce, changesTable } from "./changes-file.js";
import type { Cell, Draft, DraftHalf } from "./draft.js";

export interface CaseFile {
  text: string;
  /** Where the data on a line of this file came from. */
  origin(line: number | undefined): Place;
}

/** Enough to keep every digit of a source, and to drop the noise of a conversion. */
const DIGITS = 15;

function tidy<T extends Cell>(cell: T): T | number {
  return typeof cell === "number" ? Number(cell.toPrecision(DIGITS)) : cell;
}

/** Only a limit may be left empty for infinity. Elsewhere that means a default, so the check must see it. */
function cellFor(field: Field<unknown>, cell: Cell): Cell {
  return cell === Infinity && field.read("", () => {}, ".") !== Infinity ? "Inf" : tidy(cell);
}

/** A draft's files, by their paths in the case folder. */
export function caseFiles(draft: Draft): Map<string, CaseFile> {
  const { name, periodsPerDay, periodMinutes, firstDay, timeZone, dayStart, currency, gasUnit, gas, power } =
    draft;
  const calendar = { periodsPerDay, periodMinutes, firstDay, timeZone, dayStart };
  const units = draft.units.map(({ id, minGas, maxGas, price }) => ({
    id,
    ...(minGas ? { minGas: tidy(minGas) } : {}),
    maxGas: tidy(maxGas),
    price,
  }));
  const injections = gas?.contractInjections ?? power?.contractInjections;
  const contract = new Document({
    format: CASE_FORMAT,
    name,
    ...calendar,
    currency,
    gasUnit,
    units,
    injections,
  });
  visit(contract, {
    // YAML 1.1 would read a bare 06:00 as a number.
    Scalar(_, node) {
      if (node.value === dayStart) node.type = "QUOTE_DOUBLE";
    },
    Map(key, node) {
      node.flow = typeof key === "number";
    },
  });
  const file = [power, gas].flatMap((half) => half?.file ?? []).join(" and ");
  return new Map([
    ["contract.yaml", { text: contract.toString({ lineWidth: 0 }), origin: () => ({ file }) }],
    ...(gas ? halfFiles("gas", gas, calendar) : []),
    ...(power ? halfFiles("power", power, calendar) : []),
  ]);
}

function halfFiles(side: Side, half: DraftHalf, calendar: Calendar): Map<string, CaseFile> {
  const whole = () => ({ file: half.file });
  const settings = half.settingsText ?? stringify({ format: CASE_FORMAT, ...half.settings });
  const files = new Map<string, CaseFile>([[`${side}/settings.yaml`, { text: settings, origin: whole }]]);
  for (const [table, fields] of Object.entries(CASE_TABLES[side])) {
    const rows = half.rows(table);
    if (rows.length === 0) continue;
    const columns = Object.keys(fields).filter(
      (column) => !fields[column].optional || rows.some(({ cells }) => (cells[column] ?? "") !== ""),
    );
    const text = formatCsv(
      columns,
      rows.map(({ cells }) => columns.map((column) => cellFor(fields[column], cells[column]))),
    );
    files.set(`${side}/${table}.csv`, { text, origin: (line = 0) => rows[line - 2]?.at ?? whole() });
  }
  if (half.profiles.size > 0)
    files.set(`${side}/profiles.csv`, {
      text: datedTable(half, calendar) ?? profileTable(half, calendar.periodsPerDay),
      origin: whole,
    });
  const changes = changesInForce(half);
  if (changes.length > 0)
    files.set(`${side}/changes.csv`, {
      text: changesTable(changes, calendar, tidy),
      origin: (line = 0) => changes[line - 2]?.at ?? whole(),
    });
  return files;
}

/** Where any profile is dated, the table has the periods that all the dated ones share. */
function datedTable({ profiles }: DraftHalf, calendar: Calendar): string | undefined {
  const columns = [...profiles.values()];
  const spans = columns.flatMap(({ startsAfter, length }) =>
    startsAfter === undefined ? [] : [[startsAfter, startsAfter + length]],
  );
  if (spans.length === 0 || !isDated(calendar)) return undefined;
  const [from, to] = [Math.max(...spans.map(([start]) => start)), Math.min(...spans.map(([, end]) => end))];
  if (to <= from)
    throw new InputError("The new profiles share no period with the case's own. Give them the same dates.");
  const rows = range(daysFilled(calendar, to) + 1).flatMap((d) => {
    const horizon = horizonOf(calendar, { day: d + 1 });
    return horizon.periods
      .filter((t) => horizon.elapsed + t >= from && horizon.elapsed + t < to)
      .map((t) => [
        isoTime(instantAfter(calendar, horizon.elapsed + t), calendar.timeZone),
        ...columns.map((column) => tidy(profileAt(horizon, column, t))),
      ]);
  });
  return formatCsv(["time", ...profiles.keys()], rows);
}

/** Profiles of different lengths repeat until they end together, at the end of a day. */
function profileTable({ profiles, file }: DraftHalf, periodsPerDay: number): string {
  const columns = [...profiles.values()];
  const lengths = [periodsPerDay, ...columns.map((column) => column.length)];
  let hours = 1;
  for (const length of lengths) {
    hours *= length / greatestCommonDivisor(hours, length);
    if (hours > MAX_ROWS)
      refuse({ file }, "The profiles' lengths do not fit together.", "Give them the same number of days.");
  }
  const rows = range(hours).map((t) => [t + 1, ...columns.map((column) => tidy(column[t % column.length]))]);
  return formatCsv(["period", ...profiles.keys()], rows);
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}
