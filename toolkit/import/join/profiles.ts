import type { Side } from "../../../lib/case/types.js";
import { refuse } from "../../../lib/errors.js";
import { range, total } from "../../../lib/numbers.js";
import { quote, suggest } from "../../../lib/tables/names.js";
import type { Calendar } from "../../../lib/time/period.js";
import type { Terms } from "../calendar.js";
import type { DraftHalf, Row } from "../draft.js";
import { figure, type Notes } from "../notes.js";
import { makeDispatchableLoads } from "../power/dispatchable-loads.js";
import { type ProfileColumn, readProfileColumns } from "./profile-table.js";

/** A larger multiplier is more likely a percentage or a load in MW. */
const LARGE_MULTIPLIER = 10;

/** @deprecated Use `applyProfileTable`. This takes hourly periods, and returns those of a day. */
export function applyProfiles(
  file: string,
  halves: Partial<Record<Side, DraftHalf>>,
  knownDay: number | undefined,
  notes: Notes,
): number {
  return applyProfileTable(file, halves, { periodsPerDay: knownDay }, notes).periodsPerDay;
}

/** Gives loads and renewables the multipliers of a user's table. Returns the calendar, which its rows complete. */
export function applyProfileTable(
  file: string,
  halves: Partial<Record<Side, DraftHalf>>,
  terms: Terms,
  notes: Notes,
): Calendar {
  const { columns, calendar } = readProfileColumns(file, terms, notes);
  for (const side of ["gas", "power"] as const) {
    const half = halves[side];
    const own = columns.filter((column) => column.side === side);
    if (half) applyToHalf(half, own, notes);
    else
      for (const { at } of own)
        notes.ignored(`Columns for ${side}, as the case has no such half.`, at.column);
    for (const { cells } of half?.rows("loads") ?? []) {
      if (!cells.profile) notes.assumed(`A ${side} load with no profile is constant.`, String(cells.id));
    }
  }
  if (halves.power) warnOfSurplus(halves.power, columns[0].multipliers.length, notes);
  return calendar;
}

function applyToHalf(half: DraftHalf, columns: ProfileColumn[], notes: Notes): void {
  const [loads, renewables] = [half.byId("loads"), half.byId("renewables")];
  const dispatchable = new Map([
    ...[...half.byId("dispatchable_loads")].map(([id, row]): [string, Row[]] => [id, [row]]),
    ...makeDispatchableLoads(half, (unit) => columns.some(({ id = unit }) => id === unit), notes),
  ]);
  const profiles = new Map<Row, string>();
  for (const { at, id, multipliers } of columns) {
    const profile = half.addProfile(id === undefined ? "load" : `of_${id}`, multipliers);
    if (multipliers.some((value) => value > LARGE_MULTIPLIER)) {
      notes.warn(
        `Profiles multiply a demand or a capacity, and these go above ${LARGE_MULTIPLIER}.`,
        at.column,
      );
    }
    if (id === undefined) {
      const rows = [...half.rows("loads"), ...half.rows("dispatchable_loads")].filter(
        ({ cells }) => !half.steadyLoads.has(String(cells.id)),
      );
      if (rows.length === 0)
        notes.warn("These columns multiply nothing, as there is no such load.", at.column);
      for (const row of rows) if (!profiles.has(row)) profiles.set(row, profile);
      continue;
    }
    if (dispatchable.has(id) && !loads.has(id) && !renewables.has(id)) {
      for (const row of dispatchable.get(id) ?? []) profiles.set(row, profile);
      continue;
    }
    const [row, other] = [loads.get(id), renewables.get(id)].filter((each) => each !== undefined);
    if (!row)
      refuse(
        at,
        `No load or renewable has the id ${quote(id)}.`,
        suggest(id, [...loads.keys(), ...renewables.keys(), ...dispatchable.keys()]),
      );
    if (other) refuse(at, `Both a load and a renewable have the id ${quote(id)}.`, "Rename one of them.");
    profiles.set(row, profile);
  }
  for (const [{ cells }, profile] of profiles) {
    if (cells.profile)
      notes.ignored("Earlier profiles of the rows that now have a new one.", String(cells.id));
    cells.profile = profile;
  }
}

/** Units that must run cannot follow a load that dips under their minimums. */
function warnOfSurplus(power: DraftHalf, hours: number, notes: Notes): void {
  const forced = total(power.rows("units").map(({ cells }) => (cells.must_run ? Number(cells.p_min) : 0)));
  const loads = [...power.rows("loads"), ...power.rows("dispatchable_loads")].map(({ cells }) => ({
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
