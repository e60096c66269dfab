import type { Entry } from "../matlab/struct.js";
import type { Notes } from "../notes.js";
import { isRequired, type TableName } from "./tables.js";

/** Columns that name, place or date a part, or that are read wherever they bear on the case. */
const HARMLESS_COLUMN =
  /(^|_)(name|id|lat|lon|year)$|^(offer_price|priority|num_spatial_discretization_points|flow_\w+_rate_min)$/;

/** Fields that describe the file, or that serve only GasModels' own scaling and time steps. */
const HARMLESS_FIELD = /\.(sources|year|time_step|base_\w+)$/;

/** Lists the columns that nothing read. One with numbers is a warning, unless it is known to change nothing. */
export function noteUnusedColumns(notes: Notes, table: TableName, rows: Entry[]): void {
  for (const column of rows[0]?.unread().filter((column) => !isRequired(table, column)) ?? []) {
    const hasNumbers = rows.some((row) => typeof row.values.get(column) === "number");
    if (hasNumbers && !HARMLESS_COLUMN.test(column))
      notes.warn("These columns are left out, and may change the answer.", `${table}.${column}`);
    else notes.ignored("Columns that the model does not use.", `${table}.${column}`);
  }
}

export function noteUnusedField(notes: Notes, name: string): void {
  if (name.endsWith(".storage")) notes.warn("Storage is left out. Add --gas-storage to read it.");
  else if (/\.ne_/.test(name)) notes.ignored("Candidates for expansion: only what is built counts.", name);
  else if (HARMLESS_FIELD.test(name)) notes.ignored("Fields that the model does not use.", name);
  else notes.warn("These fields are left out, and may change the answer.", name);
}
