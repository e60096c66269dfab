import { stringify } from "csv-stringify/sync";
import { guardText } from "./guard.js";

type Cell = string | number | undefined;

/**
 * A table as CSV. A row is a list in the columns' order, or a record by column name. Numbers keep every
 * digit, and an infinite limit is an empty cell.
 */
export function formatCsv(
  columns: readonly string[],
  rows: readonly (readonly Cell[] | Readonly<Record<string, Cell>>)[],
): string {
  const lists = rows.map((row) => (isList(row) ? row : columns.map((name) => own(row, name))));
  return stringify(
    [columns, ...lists].map((cells) => cells.map(formatCell)),
    { quoted_match: /[;\t]/ },
  );
}

const isList = (row: object): row is readonly Cell[] => Array.isArray(row);

const own = (row: Readonly<Record<string, Cell>>, name: string) =>
  Object.hasOwn(row, name) ? row[name] : undefined;

function formatCell(cell: Cell): string {
  if (cell === undefined || cell === Infinity) return "";
  return typeof cell === "number" ? String(cell) : guardText(cell);
}
