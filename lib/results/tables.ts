import type { Side } from "../case/types.js";
import type { DayTables } from "../run/result.js";

export const SIDES: Side[] = ["gas", "power"];

/** Each table's columns after `day, period`, in the order of the file. */
export const TABLE_COLUMNS = {
  "power/units": ["id", "on", "output", "gas", "tripped", "reserve"],
  "power/renewables": ["id", "output"],
  "power/buses": ["id", "demand", "shed", "price"],
  "power/lines": ["id", "flow"],
  "power/demand": ["initial", "adjusted", "price_change"],
  "gas/nodes": ["id", "pressure", "price"],
  "gas/pipes": ["id", "flow"],
  "gas/resistors": ["id", "flow"],
  "gas/short_pipes": ["id", "flow"],
  "gas/valves": ["id", "flow", "open"],
  "gas/compressors": ["id", "flow", "ratio", "fuel"],
  "gas/regulators": ["id", "flow", "open"],
  "gas/wells": ["id", "output"],
  "gas/loads": ["id", "demand", "served"],
  "gas/offtakes": ["id", "limit", "delivered"],
} as const;

export type TableName = keyof typeof TABLE_COLUMNS;

export const TABLE_NAMES = Object.keys(TABLE_COLUMNS) as TableName[];

export function sideOf(table: TableName): Side {
  return table.startsWith("gas/") ? "gas" : "power";
}

/** The sides whose tables a result holds. An operator may have disclosed only its totals. */
export function disclosedSides(days: DayTables[]): Side[] {
  return SIDES.filter((side) =>
    days.some((tables) => TABLE_NAMES.some((name) => sideOf(name) === side && name in tables)),
  );
}
