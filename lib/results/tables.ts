import type { Side } from "../case/types.js";
import type { DayTables, ResultRow } from "../run/result.js";
import { OPTIONAL_COLUMNS, type OptionalTable, TABLE_COLUMNS } from "./columns.js";

export { TABLE_COLUMNS };

export const SIDES: Side[] = ["gas", "power"];

export type TableName = keyof typeof TABLE_COLUMNS;

export const TABLE_NAMES = Object.keys(TABLE_COLUMNS) as TableName[];

/** The numbers in a row of a table. */
export type CellsOf<Name extends TableName> = Record<
  Exclude<(typeof TABLE_COLUMNS)[Name][number], "id">,
  number
> &
  Partial<Record<(typeof OPTIONAL_COLUMNS)[Name][number], number>>;

type RowOf<Name extends TableName> = { period: number } & CellsOf<Name> &
  Record<Extract<(typeof TABLE_COLUMNS)[Name][number], "id">, string>;

type NamesOf<S extends Side> = Extract<TableName, `${S}/${string}`>;

/** One side's tables of a day. */
export type TablesOf<S extends Side> = { [Name in Exclude<NamesOf<S>, OptionalTable>]: RowOf<Name>[] } & {
  [Name in Extract<NamesOf<S>, OptionalTable>]?: RowOf<Name>[];
};

/** The columns after `day, period` that these rows of a table need. */
export function columnsOf(name: TableName, rows: ResultRow[]): string[] {
  const stated = OPTIONAL_COLUMNS[name].filter((column) => rows.some((row) => row[column] !== undefined));
  return [...TABLE_COLUMNS[name], ...stated];
}

export function sideOf(table: TableName): Side {
  return table.startsWith("gas/") ? "gas" : "power";
}

/** The sides whose tables a result holds. An operator may have disclosed only its totals. */
export function disclosedSides(days: DayTables[]): Side[] {
  return SIDES.filter((side) =>
    days.some((tables) => TABLE_NAMES.some((name) => sideOf(name) === side && name in tables)),
  );
}
