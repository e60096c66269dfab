/** Changes to the cells of a half's tables. */
import { looseName, quote, suggest } from "../../lib/tables/names.js";
import { decimalMarkOf } from "../../lib/tables/numerals.js";
import { type HalfText, plainNumber, type TableText } from "./case-text.js";
import { EVERY_ROW, type Rows, refuseChange, Scaling } from "./input.js";
import { asKeys, valueAt } from "./tree.js";

export function findTable({ tables }: HalfText, name: string): TableText {
  const names = tables.map((table) => table.name);
  return (
    tables[names.indexOf(name)] ?? refuseChange(`There is no table ${quote(name)}.`, suggest(name, names))
  );
}

/** A column's place, by its exact name or else as a header may spell it. */
export function findColumn({ name, columns }: TableText, column: string): number {
  const names = columns.map((each) => each.name);
  const at = names.includes(column) ? names.indexOf(column) : names.map(looseName).indexOf(looseName(column));
  return at >= 0 ? at : refuseChange(`${name}.csv has no column ${quote(column)}.`, suggest(column, names));
}

export function findRows(table: TableText, id: string): string[][] {
  const key = findColumn(table, table.key);
  const rows = table.rows.filter((cells) => id === EVERY_ROW || cells[key] === id);
  if (rows.length > 0) return rows;
  if (table.rows.length === 0) refuseChange(`${table.name}.csv has no rows.`, "Add them to the case.");
  const ids = table.rows.map((cells) => cells[key]);
  return refuseChange(
    `${table.name}.csv has no row ${quote(id)}.`,
    suggest(id, ids, `Use an id from ${table.name}.csv, or * for every row.`),
  );
}

type Cell = Rows & { column: string };

function findCells(half: HalfText, { table: name, id, column }: Cell) {
  const table = findTable(half, name);
  const [key, at] = [findColumn(table, table.key), findColumn(table, column)];
  if (at === key) refuseChange(`A row's ${table.key} cannot change.`, "Name another column.");
  return { rows: findRows(table, id), key, at, column: table.columns[at] };
}

/** As in a variant, a value for every row yields to one that the variant gives a single row. */
export function setCells(half: HalfText, cell: Cell, value: string): void {
  const { rows, key, at, column } = findCells(half, cell);
  const ofVariant = asKeys(valueAt(half.variant, cell.table));
  for (const cells of rows) {
    if (cell.id === EVERY_ROW && valueAt(ofVariant[cells[key]], column.name) !== undefined) continue;
    cells[at] = column.numeric ? plainNumber(value, decimalMarkOf([value], ",")) : value;
  }
}

/** The values that `changes.csv` gives the cells are scaled with them. */
export function scaleCells(half: HalfText, cell: Cell, factor: string): void {
  const { rows, at, column } = findCells(half, cell);
  if (!column.numeric) refuseChange(`${column.name} is no quantity.`, "Set a value in its place.");
  const scaling = new Scaling(factor);
  for (const cells of rows) cells[at] = scaling.of(cells[at]);
  for (const change of findTable(half, "changes").rows) {
    const [table, id, changed, value] = change;
    const same =
      looseName(`${table.replace(/\.csv$/i, "")}.${changed}`) === looseName(`${cell.table}.${column.name}`);
    if (same && [EVERY_ROW, id].includes(cell.id)) change[3] = scaling.of(value);
  }
  scaling.demandUsed();
}
