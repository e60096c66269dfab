import type { Side } from "../../../lib/case/types.js";
import { range, total } from "../../../lib/numbers.js";
import { nonNegative, number } from "../../../lib/tables/fields.js";
import { looseName, quote, suggest } from "../../../lib/tables/names.js";
import { Problems } from "../../../lib/tables/problems.js";
import { readSheet } from "../../../lib/tables/sheet.js";
import { readTable } from "../../../lib/tables/table.js";
import { type Half, type Row, refuse } from "../draft.js";
import { figure, type Notes } from "../notes.js";

export type Halves = Partial<Record<Side, Half>>;

const HOURS_PER_DAY = 24;
/** A larger multiplier is more likely a percentage or a load in MW. */
const LARGE_MULTIPLIER = 10;

/**
 * Gives loads and renewables the hourly multipliers of a user's table. The columns `power` and `gas` are
 * for all of a side's loads, and `power:ID` and `gas:ID` for one row. Returns the periods in a day.
 */
export function applyProfiles(
  file: string,
  halves: Halves,
  knownDay: number | undefined,
  notes: Notes,
): number {
  const { line, columns } = readColumns(file);
  const hours = columns[0].multipliers.length;
  const day = knownDay ?? Math.min(hours, HOURS_PER_DAY);
  if (hours % day !== 0 && day % hours !== 0) {
    refuse({ file }, `There are ${hours} periods, and a day has ${day}.`, "Give whole days.");
  }

  // A column for one row overrides the one for its side, so it comes later.
  const seen = new Set<string>();
  for (const { title, multipliers } of columns.toSorted(
    (a, b) => Number(a.title.includes(":")) - Number(b.title.includes(":")),
  )) {
    const at = { file, row: line, column: title };
    const [prefix, id] = title.split(/:(.*)/s).map((part) => part.trim());
    const side = looseName(prefix);
    if (side !== "gas" && side !== "power") {
      refuse(
        at,
        "This column is for nothing.",
        suggest(prefix, ["power", "gas"], "Name it power, gas, power:ID or gas:ID."),
      );
    }
    const key = JSON.stringify([side, id]);
    if (seen.has(key)) refuse(at, "The column appears twice.", "Remove one of them.");
    seen.add(key);
    const half = halves[side];
    if (!half) {
      notes.ignored(`Columns for ${side}, as the case has no ${side} half.`, title);
      continue;
    }
    const rows = targets(half, id);
    if (id !== undefined && rows.length !== 1) {
      const ids = [...half.byId("loads").keys(), ...half.byId("renewables").keys()];
      refuse(at, `${rows.length} loads or renewables have the id ${quote(id)}.`, suggest(id, ids));
    }
    const profile = half.addProfile(id === undefined ? "load" : `load_${id}`, multipliers);
    for (const { cells } of rows) {
      if (cells.profile)
        notes.ignored("Earlier profiles of the rows that now have a new one.", String(cells.id));
      cells.profile = profile;
    }
    if (multipliers.some((value) => value > LARGE_MULTIPLIER)) {
      notes.warn(`Profiles multiply a demand or a capacity, and these go above ${LARGE_MULTIPLIER}.`, title);
    }
  }
  for (const [side, half] of Object.entries(halves)) {
    for (const { cells } of half?.rows("loads").filter(({ cells }) => !cells.profile) ?? []) {
      notes.assumed(`A ${side} load with no profile is constant.`, String(cells.id));
    }
  }
  if (halves.power) warnOfSurplus(halves.power, hours, notes);
  return day;
}

function targets(half: Half, id: string | undefined): Row[] {
  if (id === undefined)
    return half.rows("loads").filter(({ cells }) => !half.steadyLoads.has(String(cells.id)));
  return [...half.rows("loads"), ...half.rows("renewables")].filter(
    ({ cells }) => cells.id === id.normalize("NFC"),
  );
}

function readColumns(file: string) {
  const sheet = readSheet(file, ["period", "power", "gas"]);
  const titles =
    sheet?.header.cells.filter((title) => /^[^#]/.test(title) && looseName(title) !== "period") ?? [];
  if (!sheet?.rows.length || titles.length === 0) {
    refuse(
      { file },
      "The profile table has no multipliers.",
      "Give it the columns period, power and gas, and a row an hour.",
    );
  }
  const problems = new Problems();
  const fields = {
    period: number({ min: 1, whole: true }),
    ...Object.fromEntries(titles.map((title) => [title, nonNegative])),
  };
  const { rows } = readTable<Record<string, typeof nonNegative>>(
    file,
    sheet,
    fields,
    problems,
    "period",
    () => undefined,
  );
  problems.throwIfAny();
  rows.sort((a, b) => a.values.period - b.values.period);
  const stray = rows.find(({ values }, index) => values.period !== index + 1);
  stray?.report(
    "period",
    "A period is missing or repeated here.",
    "Number the rows 1, 2, 3 and so on, through all days.",
  );
  problems.throwIfAny();
  const columns = titles.map((title) => ({ title, multipliers: rows.map(({ values }) => values[title]) }));
  return { line: sheet.header.line, columns };
}

/** Units that must run cannot follow a load that dips under their minimums. */
function warnOfSurplus(power: Half, hours: number, notes: Notes): void {
  const forced = total(power.rows("units").map(({ cells }) => (cells.must_run ? Number(cells.p_min) : 0)));
  const loads = power.rows("loads").map(({ cells }) => ({
    demand: Number(cells.demand),
    profile: power.profiles.get(String(cells.profile)) ?? [1],
  }));
  const low = range(hours).find(
    (t) => total(loads.map(({ demand, profile }) => demand * profile[t % profile.length])) < forced,
  );
  if (low !== undefined) {
    notes.warn(
      `Units that must run make at least ${figure(forced)} MW, more than the load of period ${low + 1}. See --commit.`,
    );
  }
}
