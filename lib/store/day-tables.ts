import { range } from "../numbers.js";
import type { DayRange } from "../results/by-day.js";
import type { DayTables } from "../run/result.js";
import type { Store } from "./store.js";

/** Where a store has a day of a range, as SQL and its values. An earlier version stands in for the range's last day. */
export function dayRow(
  run: string,
  day: number,
  { to, version }: DayRange = {},
): [string, ...(string | number)[]] {
  return version !== undefined && day === to
    ? ["earlier_days WHERE run = ? AND day = ? AND version = ?", run, day, version]
    : ["days WHERE run = ? AND day = ?", run, day];
}

/**
 * Reads a run's tables from a store's `days`, where they stand at a JSON `path` of a `column`. SQLite cuts out
 * the part that is asked for, and keeps the text of its numbers.
 */
export function storedTables(store: Store, run: string, column: string, path: string, days?: DayRange) {
  return (day: number, only?: string): DayTables => {
    const [source, ...values] = dayRow(run, day, days);
    const sql = `SELECT json_extract(${column}, ?) AS json FROM ${source}`;
    const row = store.one<{ json: string | null }>(sql, only ? `${path}."${only}"` : path, ...values);
    if (!row) throw new Error(`Day ${day} of the run ${run} was pruned or redone while it was being read.`);
    if (row.json === null) return {};
    return only ? { [only]: JSON.parse(row.json) } : JSON.parse(row.json);
  };
}

/** Every day that is finished or being redone, with the versions of it that were replaced. */
export function earlierVersions(store: Store, run: string, daysDone: number) {
  const sql = "SELECT day, version, replaced FROM earlier_days WHERE run = ? ORDER BY day, version";
  const rows = store.all<{ day: number; version: number; replaced: string }>(sql, run);
  return range(Math.max(daysDone, rows.at(-1)?.day ?? 0)).map((d) => ({
    day: d + 1,
    earlier: rows.filter(({ day }) => day === d + 1).map(({ version, replaced }) => ({ version, replaced })),
  }));
}
