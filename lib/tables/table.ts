import { describeSheet } from "../errors.js";
import { total } from "../numbers.js";
import type { Field } from "./fields.js";
import { type Columns, checkRowLengths, locateColumns } from "./header.js";
import { looseName } from "./names.js";
import { type DecimalMark, decimalMarkOf } from "./numerals.js";
import type { Fix, Place, Problems } from "./problems.js";
import type { Sheet, SheetRow } from "./sheet.js";

export type Values<C extends Columns> = { [Name in keyof C]: C[Name] extends Field<infer T> ? T : never };

/** Text that stands in for a cell, and where it was written. */
export interface Override {
  text: string;
  mark: DecimalMark | undefined;
  place: Place;
}

/** A row's values, which remember where they came from. */
export class Row<V> {
  readonly values = Object.create(null) as V;

  constructor(
    private readonly table: Pick<Table<V>, "file" | "problems">,
    readonly line: number,
    private readonly overrides?: Map<string, Override>,
  ) {}

  /** Blames the first of `columns` that was overridden, or else the first. */
  report(columns: (keyof V & string) | (keyof V & string)[], cause: string, fix: Fix): void {
    const names: string[] = [columns].flat();
    const override = names.map((name) => this.overrides?.get(name)).find(Boolean);
    this.table.problems.add(
      override?.place ?? { file: this.table.file, row: this.line, column: names[0] },
      cause,
      fix,
    );
  }
}

export interface Table<V> {
  /** For messages. In a workbook it names the sheet too. */
  file: string;
  problems: Problems;
  rows: Row<V>[];
  /** The file or its key column could not be read, so nothing is known of what it lacks. */
  broken: boolean;
}

/** Reads a sheet's cells as `columns`. `overridesFor` is asked about each row, by its `key` column. */
export function readTable<C extends Columns>(
  path: string,
  sheet: Sheet,
  columns: C,
  problems: Problems,
  key: string,
  overridesFor: (id: string) => Map<string, Override> | undefined,
): Table<Values<C>> {
  const file = describeSheet(path, sheet.tab?.name);
  if (sheet.tab) problems.locateWith(file, cellLocator(path, sheet, sheet.tab));
  const positions = locateColumns(file, sheet, columns, problems);
  checkRowLengths(file, sheet, problems);
  const fields = Object.entries(columns).map(([name, field]) => ({
    name,
    field,
    at: positions.get(name) ?? -1,
  }));
  const numeric = fields.filter(({ field }) => field.numeric);
  const numerals = sheet.rows.flatMap(({ cells }) => numeric.map(({ at }) => cells[at] ?? ""));
  const mark = decimalMarkOf(numerals, sheet.delimiter);

  const keyAt = positions.get(key) ?? -1;
  const table: Table<Values<C>> = { file, problems, rows: [], broken: keyAt < 0 };
  for (const { line, cells } of withPlainKeys(sheet.rows, keyAt)) {
    const overrides = overridesFor((cells[keyAt] ?? "").normalize("NFC"));
    const row = new Row<Record<string, unknown>>(table, line, overrides);
    for (const { name, field, at } of fields) {
      const cell = overrides?.get(name) ?? {
        text: cells[at],
        mark: sheet.tab ? sheet.tab.markOf(line, cells[at]) : mark,
      };
      // A missing column or a short row has been reported once already.
      const complain = (cause: string, fix: string) =>
        cell.text !== undefined && row.report(name, cause, fix);
      row.values[name] = field.read(cell.text ?? "", complain, cell.mark);
    }
    table.rows.push(row as Row<Values<C>>);
  }
  checkNoTotalsRow(
    table as Table<Record<string, unknown>>,
    key,
    numeric.map(({ name }) => name),
  );
  return table;
}

/** Finds the cell of a place that gives its column by title, or else by number. */
function cellLocator(file: string, { header }: Sheet, { name, letters }: NonNullable<Sheet["tab"]>) {
  const exact = new Map(header.cells.map((title, at) => [title, at]));
  const loose = new Map(header.cells.map((title, at) => [looseName(title), at]));
  return (place: Place): Place => {
    const { row, column = "" } = place;
    const titled = column === "" ? undefined : (exact.get(column) ?? loose.get(looseName(column)));
    const letter = letters[titled ?? Number(column) - 1];
    const cell =
      letter && row ? { cell: `${letter}${row}`, ...(titled === undefined && { column: undefined }) } : {};
    return { ...place, file, sheet: name, ...cell };
  };
}

/** Ids that all end in `.0` are whole numbers that a data tool has saved as decimals. */
function withPlainKeys(rows: SheetRow[], at: number): SheetRow[] {
  if (rows.length < 2 || !rows.every(({ cells }) => /^\d+\.0$/.test(cells[at]))) return rows;
  return rows.map(({ line, cells }) => ({ line, cells: cells.with(at, cells[at].slice(0, -2)) }));
}

/** A spreadsheet's row of totals would pass for one more load or well. */
export function checkNoTotalsRow(
  { rows }: { rows: Pick<Row<Record<string, unknown>>, "values" | "report">[] },
  key: string,
  numeric: string[],
): void {
  const last = rows.at(-1);
  if (!last || !/^((grand |sub-?)?totals?|sum):?$/i.test(String(last.values[key]))) return;
  const addsUp = (column: string) => {
    const sum = total(rows.slice(0, -1).map(({ values }) => Number(values[column])));
    return Math.abs(Number(last.values[column]) - sum) < 1e-6 * Math.abs(sum);
  };
  if (numeric.some(addsUp))
    last.report(key, "This row holds the totals of the rows above.", 'Remove it, or start it with "# ".');
}
