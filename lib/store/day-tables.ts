import type { DayTables } from "../run/result.js";
import type { Store } from "./store.js";

/**
 * Reads a run's tables from a store's `days`, where they stand at a JSON `path` of a `column`. SQLite cuts out
 * the part that is asked for, and keeps the text of its numbers.
 */
export function storedTables(store: Store, run: string, column: string, path: string) {
  return (day: number, only?: string): DayTables => {
    const sql = `SELECT json_extract(${column}, ?) AS json FROM days WHERE run = ? AND day = ?`;
    const row = store.one<{ json: string | null }>(sql, only ? `${path}."${only}"` : path, run, day);
    if (!row) throw new Error(`Day ${day} of the run ${run} was pruned while it was being read.`);
    if (row.json === null) return {};
    return only ? { [only]: JSON.parse(row.json) } : JSON.parse(row.json);
  };
}
