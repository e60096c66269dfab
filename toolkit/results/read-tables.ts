import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { getHeapStatistics } from "node:v8";
import { parse } from "csv-parse/sync";
import { InputError } from "../../lib/errors.js";
import { total } from "../../lib/numbers.js";
import { OPTIONAL_COLUMNS } from "../../lib/results/columns.js";
import { SHARED_LIMIT_COLUMNS, SHARED_LIMITS } from "../../lib/results/shared-limits.js";
import { TABLE_COLUMNS } from "../../lib/results/tables.js";
import type { DayTables, ResultRow } from "../../lib/run/result.js";
import { unguardText } from "../../lib/tables/guard.js";
import { RESTORE } from "./read-summary.js";

/** `NaN` and `Infinity` are read as they stand, for the verifier to report. */
const NUMBER = /^(NaN|[+-]?(Infinity|(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?))$/;

const OPTIONAL: Record<string, readonly string[] | undefined> = OPTIONAL_COLUMNS;

/** About how many bytes of memory one byte of a table takes while it is read and audited. */
const GROWTH = 8;

/** The tables that a result folder has, split by day in the order of `days`. */
export function readTables(folder: string, days: number[]): DayTables[] {
  demandRoomFor(folder);
  const tables = days.map((): DayTables => ({}));
  for (const [name, columns] of Object.entries({ ...TABLE_COLUMNS, [SHARED_LIMITS]: SHARED_LIMIT_COLUMNS })) {
    const file = join(folder, `${name}.csv`);
    if (!existsSync(file)) continue;
    const rows = readRows(file, ["day", "period", ...columns], ["time", ...(OPTIONAL[name] ?? [])], days);
    for (const [d, day] of days.entries()) tables[d][name] = rows.get(day) ?? [];
  }
  return tables;
}

/** Refuses at once the tables that would run Node out of memory after minutes. */
function demandRoomFor(folder: string): void {
  const files = Object.keys(TABLE_COLUMNS).map((name) => join(folder, `${name}.csv`));
  const mebibytes = total(files.map((file) => (existsSync(file) ? statSync(file).size : 0))) / 2 ** 20;
  if (mebibytes * GROWTH <= getHeapStatistics().heap_size_limit / 2 ** 20) return;
  const cause = `Its tables hold ${Math.ceil(mebibytes)} MiB, which is too much to read into memory.`;
  const more = `NODE_OPTIONS=--max-old-space-size=${Math.ceil(mebibytes * GROWTH)}`;
  throw new InputError([{ file: folder, cause, fix: `Fetch fewer days with --to, or set ${more}.` }]);
}

function readRows(
  file: string,
  columns: string[],
  optional: readonly string[],
  days: number[],
): Map<unknown, ResultRow[]> {
  const fault = (cause: string, row?: number, column?: string) =>
    new InputError([{ file, row, column, cause, fix: RESTORE }]);
  let records: string[][];
  try {
    records = parse(readFileSync(file), { bom: true, relax_column_count: true });
  } catch (error) {
    throw fault(`The table cannot be read: ${(error as Error).message}.`);
  }
  const header = records[0] ?? [];
  const places = [...columns, ...optional.filter((column) => header.includes(column))].map((column) => {
    const count = header.filter((name) => name === column).length;
    if (count !== 1)
      throw fault(count === 0 ? "The column is missing." : "The column is repeated.", 1, column);
    return [column, header.indexOf(column)] as const;
  });
  const byDay = new Map<unknown, ResultRow[]>(days.map((day) => [day, []]));
  for (const [index, cells] of records.entries()) {
    if (index === 0 || cells.every((cell) => cell === "")) continue;
    if (cells.length !== header.length) {
      throw fault(`The row has ${cells.length} cells, and the header ${header.length}.`, index + 1);
    }
    const values: Record<string, number | string> = {};
    for (const [column, place] of places) {
      const cell = cells[place];
      if (column === "id" || column === "time") values[column] = unguardText(cell);
      else if (NUMBER.test(cell.trim())) values[column] = Number(cell);
      else if (cell !== "")
        throw fault(`${JSON.stringify(cell.slice(0, 40))} is not a number.`, index + 1, column);
    }
    const { day, period, ...rest } = values;
    const rows = byDay.get(day);
    if (rows === undefined) throw fault("The summary has no such day.", index + 1, "day");
    rows.push({ period: Number(period), ...rest });
  }
  return byDay;
}
