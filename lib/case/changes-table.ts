/** Reads a half's `changes.csv` into the `changes` of the items that it names. */
import { isDeepStrictEqual } from "node:util";
import { type Field, flag, name, orElse } from "../tables/fields.js";
import { looseName, quote, suggest } from "../tables/names.js";
import { type Override, Row, type Table, type Values } from "../tables/table.js";
import type { Change } from "./changes.js";
import { timeInRun } from "./changes-time.js";
import { type Span, type Tighter, Timeline } from "./changes-timeline.js";
import { checkReferences } from "./checks.js";
import type { Half } from "./half.js";

const AVAILABLE = "available";

/** What `changes.csv` may do to a type of component. */
export interface ChangeRules<Column extends string = string, Item = unknown> {
  /** The columns that may change. A period that holds two values of one takes the tighter. */
  columns?: Partial<Record<Column, Tighter>>;
  /** What `available` 0 does to an item's fields, and the same for the manual. With none, it cannot be out. */
  outage?: { fields: Partial<Item> & Record<string, unknown>; means: string };
}

interface Target {
  table: string;
  columns: Record<string, Field<unknown>>;
  changes?: ChangeRules;
}

/** A row of the file, with its value as the changed column reads it. */
interface Entry extends Span {
  row: ChangeRow;
  cell: Override;
}

/** A value waits until its column is known. */
const CELL: Field<Omit<Override, "place">> = { numeric: true, read: (text, _, mark) => ({ text, mark }) };

function columnsFor({ contract }: Half) {
  const time = timeInRun(contract);
  return { table: name, id: name, column: name, value: CELL, from: time, to: orElse(time, Infinity) };
}

type ChangeRow = Row<Values<ReturnType<typeof columnsFor>>>;
type Cells = Record<string, unknown>;

export class ChangeTable {
  readonly #table: Table<ChangeRow["values"]>;
  /** By table. */
  readonly #rows = new Map<string, ChangeRow[]>();

  /** `targets` are all the half's tables that have ids. */
  constructor(half: Half, targets: Target[]) {
    this.#table = half.table("changes", columnsFor(half), "table");
    const changeable = targets.filter(({ changes }) => changes).map(({ table }) => table);
    for (const row of this.#table.rows) {
      const { table, from, to } = row.values;
      const written = looseName(table.replace(/\.csv$/i, ""));
      const known = changeable.find((each) => looseName(each) === written);
      if (known) append(this.#rows, known, row);
      else if (table !== "")
        row.report("table", `This half has no table ${quote(table)} that can change over time.`, () =>
          suggest(table, changeable),
        );
      if (to <= from)
        row.report(
          "to",
          "The change ends no later than it starts.",
          'Write the first time at which it no longer holds, or leave "to" empty for no end.',
        );
    }
  }

  /**
   * Gives a table's `items` their changes. Each changed row is written out in full and handed to `read` after the
   * table's own, so it passes the same checks, and a fault is reported at its row of `changes.csv`.
   */
  applyTo<Item extends object>(
    target: Target,
    table: Table<{ id: string }>,
    items: Item[],
    read: (table: Table<{ id: string }>) => Item[],
  ): Item[] {
    const rows = this.#rows.get(target.table);
    if (!rows || table.broken) return items;
    checkReferences({ ...this.#table, rows }, "id", table);
    const byId = new Map<string, Entry[]>();
    for (const row of rows) {
      const entry = this.#entryOf(row, target);
      if (entry) append(byId, row.values.id, entry);
    }
    const states = table.rows.flatMap((row, index) =>
      statesOf(target, table, row, byId.get(row.values.id) ?? []).map((state) => ({ ...state, index })),
    );
    const changed = read({ ...table, rows: [...table.rows, ...states.map(({ row }) => row)] });
    const changes = new Map<number, Change[]>();
    for (const [at, { index, from, out }] of states.entries()) {
      const item = { ...changed[items.length + at], ...(out && target.changes?.outage?.fields) };
      const fields = differences(items[index], item);
      if (!isDeepStrictEqual(fields, changes.get(index)?.at(-1)?.fields ?? {}))
        append(changes, index, { from, fields });
    }
    return items.map((item, index) => (changes.has(index) ? { ...item, changes: changes.get(index) } : item));
  }

  #entryOf(row: ChangeRow, target: Target): Entry | undefined {
    const column = changeableColumn(row, target);
    if (column === undefined) return undefined;
    row.values.column = column;
    const { value: cell, from, to } = row.values;
    let sound = from < to;
    const complain = (cause: string, fix: string) => {
      sound = false;
      row.report("value", cause, fix);
    };
    const field = column === AVAILABLE ? flag : target.columns[column];
    if (cell.text === "") complain("The value is missing.", "Fill it in. For no limit, write inf.");
    const value = cell.text && field.read(cell.text, complain, cell.mark);
    const place = { file: this.#table.file, row: row.line, column: "value" };
    return sound ? { row, from, to, value, cell: { ...cell, place } } : undefined;
  }
}

function changeableColumn(row: ChangeRow, { table, columns, changes }: Target): string | undefined {
  const written = row.values.column;
  const allowed = [...(changes?.outage ? [AVAILABLE] : []), ...Object.keys(changes?.columns ?? {})];
  const column = [AVAILABLE, ...Object.keys(columns)].find((each) => looseName(each) === looseName(written));
  if (column !== undefined && allowed.includes(column)) return column;
  const others = `Change one of: ${allowed.join(", ")}.`;
  if (column === AVAILABLE) row.report("column", `A row of ${table}.csv cannot be out of service.`, others);
  else if (column !== undefined)
    row.report("column", `${column} of ${table}.csv cannot change over time.`, others);
  else if (written !== "")
    row.report("column", `${table}.csv has no column ${quote(written)}.`, suggest(written, allowed));
  return undefined;
}

/** One item's row from each period in which it may change, and whether it is then out of service. */
function statesOf({ changes }: Target, table: Table<{ id: string }>, own: Row<Cells>, entries: Entry[]) {
  const byColumn = new Map<string, Entry[]>();
  for (const entry of entries) append(byColumn, entry.row.values.column, entry);
  const timelines = [...byColumn].map(([column, spans]) => {
    checkNoContradiction(spans);
    const usual = column === AVAILABLE ? true : own.values[column];
    return { column, timeline: new Timeline(spans, usual, changes?.columns?.[column] ?? "lower") };
  });
  const turns = new Set(timelines.flatMap(({ timeline }) => timeline.turns));
  return [...turns]
    .sort((a, b) => a - b)
    .map((from) => {
      const cells = new Map<string, Override>();
      const row = new Row<Cells & { id: string }>(table, own.line, cells);
      Object.assign(row.values, own.values);
      let out = false;
      for (const { column, timeline } of timelines) {
        const entry = timeline.in(from);
        if (entry && column === AVAILABLE) out = !entry.value;
        else if (entry) {
          cells.set(column, entry.cell);
          row.values[column] = entry.value;
        }
      }
      return { from, row, out };
    });
}

/** Nothing could choose between two values of one cell for the very same span. */
function checkNoContradiction(entries: Entry[]): void {
  const seen = new Map<string, Entry>();
  for (const entry of entries) {
    const span = `${entry.from} ${entry.to}`;
    const first = seen.get(span) ?? entry;
    seen.set(span, first);
    if (first.value !== entry.value)
      entry.row.report(
        "value",
        `Row ${first.row.line} gives another value for the same times.`,
        "Remove one of the two rows, or change its times.",
      );
  }
}

function differences(own: object, changed: object): object {
  const entries = Object.entries(changed);
  return Object.fromEntries(
    entries.filter(([key, value]) => !isDeepStrictEqual(value, Reflect.get(own, key))),
  );
}

function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key) ?? [];
  lists.set(key, list);
  list.push(value);
}
