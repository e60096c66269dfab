import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { refuse } from "../../../lib/errors.js";
import { checkRowLengths, isUnread } from "../../../lib/tables/header.js";
import { findHeader } from "../../../lib/tables/layout.js";
import { looseName, nearest, quote, suggest } from "../../../lib/tables/names.js";
import { decimalMarkOf } from "../../../lib/tables/numerals.js";
import { Problems } from "../../../lib/tables/problems.js";
import { readSheet, type Sheet, type SheetRow } from "../../../lib/tables/sheet.js";
import { readTable, type Values } from "../../../lib/tables/table.js";
import { counted } from "../../../lib/words.js";
import type { Notes } from "../notes.js";
import { type Attribute, type Attributes, isInert, isMissing } from "./attributes.js";
import { Item } from "./item.js";

export type ItemOf<A extends Attributes> = Item<Values<A> & { name: string }>;

/** An item of any kind that has these attributes. */
export type ItemWith<A extends Attributes> = Omit<ItemOf<A>, "series">;

/** What a time series file must fit. */
export interface SnapshotRows {
  /** Each way in which a file may label its rows, in the order of `snapshots.csv`. */
  labels: string[][];
  /** The row of `snapshots.csv`, from 0, that holds in each period. */
  ofPeriod: number[];
}

/** As many as a case's profiles may hold. */
const MAX_SERIES_VALUES = 5_000_000;
const LINES_SEARCHED = 20;
const FIRST_LINE = { delimiter: ",", line: 1 };

/** The files of a PyPSA network. Faults gather in `problems`. */
export class Folder {
  readonly problems = new Problems();
  /** The CSV files that nothing has opened yet. */
  readonly unread: Set<string>;
  #seriesValues = 0;

  constructor(
    readonly path: string,
    private readonly notes: Notes,
  ) {
    try {
      this.unread = new Set(
        readdirSync(path)
          .filter((file) => /^[^.].*\.csv$/i.test(file))
          .sort(),
      );
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      refuse({ file: path }, `The folder cannot be read (${code}).`, "Check its permissions.");
    }
  }

  /** `undefined` where the folder has no such file, or after a fault in it. */
  open(
    file: string,
    expected: string[],
    find = (_: string[]): typeof FIRST_LINE => FIRST_LINE,
  ): Sheet | undefined {
    if (!this.unread.delete(file)) return undefined;
    const sheet = this.problems.attempt(() => readSheet(join(this.path, file), expected, undefined, find));
    if (sheet?.guessedAt) this.notes.assumed("Files that are not UTF-8 are read as Windows-1252.", file);
    return sheet;
  }

  /** The components of `LIST.csv`. */
  items<A extends Attributes>(list: string, attributes: A): ItemOf<A>[] {
    const file = join(this.path, `${list}.csv`);
    const sheet = this.open(`${list}.csv`, Object.keys(attributes));
    if (!sheet) return [];
    const header = { ...sheet.header, cells: this.#titles(list, sheet.header.cells, attributes) };
    const { rows } = readTable(
      file,
      { ...sheet, header },
      attributes,
      this.problems,
      "name",
      () => undefined,
    );
    const items = rows.map(
      ({ line, values }) => new Item({ file, row: line }, values as ItemOf<A>["values"]),
    );
    const seen = new Map<string, number | undefined>();
    for (const { name, at } of items) {
      if (name !== "" && seen.has(name)) {
        const cause = `Row ${seen.get(name)} has the name ${quote(name)} too.`;
        this.problems.add({ ...at, column: "name" }, cause, "Rename or remove one of them.");
      } else seen.set(name, at.row);
    }
    return items;
  }

  /** Marks the columns that are not read as notes. PyPSA takes the first column for the names, whatever its title. */
  #titles(list: string, titles: string[], attributes: Attributes): string[] {
    const loose = titles.map(looseName);
    const known = new Set(Object.keys(attributes).map(looseName));
    const absent = Object.keys(attributes).filter((attribute) => !loose.includes(looseName(attribute)));
    const titledByNoun = loose[0] !== "" && looseName(list).startsWith(loose[0]);
    const names = titledByNoun ? 0 : Math.max(0, loose.indexOf("name"));
    return titles.map((title, position) => {
      if (position === names) return "name";
      if (known.has(loose[position]) && loose[position] !== "name") return title;
      if (title === "") return position === 0 ? "#" : title;
      const likely = isInert(title) ? undefined : nearest(title, absent);
      if (likely)
        this.notes.warn(`${list}.csv: the column ${quote(title)} is not read. Did you mean ${likely}?`);
      else this.notes.ignored(`Columns of ${list}.csv that have no part in a dispatch.`, title);
      return `#${title}`;
    });
  }

  /** Gives `items` their columns of each `LIST-ATTRIBUTE.csv`. */
  addSeries<A extends Attributes>(
    list: string,
    attributes: A,
    items: ItemOf<A>[],
    snapshots: SnapshotRows,
  ): void {
    const byName = new Map(items.map((item) => [item.name, item]));
    const names = [...byName.keys()];
    // Names may be numbers, so a later row could hold more of them than the header does.
    const findFirst = (lines: string[]) => {
      for (const [index, line] of lines.slice(0, LINES_SEARCHED).entries()) {
        const found = findHeader([line], names);
        // The first title is mostly empty, and a tab after it would pass for a space.
        if (found.line) return { delimiter: /^("")?\t/.test(line) ? "\t" : found.delimiter, line: index + 1 };
      }
      return FIRST_LINE;
    };
    for (const [key, attribute] of Object.entries<Attribute<unknown>>(attributes)) {
      const sheet = attribute.varies && this.open(`${list}-${key}.csv`, ["snapshot,NAME,…"], findFirst);
      if (!sheet) continue;
      const file = join(this.path, `${list}-${key}.csv`);
      const rows = this.#inOrder(file, sheet, snapshots);
      if (!rows) continue;
      const mark = decimalMarkOf(
        rows.flatMap(({ cells }) => cells.slice(1)),
        sheet.delimiter,
      );
      const lines = snapshots.ofPeriod.map((snapshot) => rows[snapshot].line);
      for (const [position, column] of sheet.header.cells.entries()) {
        if (position === 0 || column === "") continue;
        const item = find(byName, column.normalize("NFC"));
        if (!item && isUnread(column)) continue;
        const at = { file, row: sheet.header.line, column };
        if (!item)
          this.problems.add(at, `${list}.csv has no ${quote(column)}.`, () =>
            suggest(column, names, "Remove the column."),
          );
        else if (item.series.has(key))
          this.problems.add(at, "The column appears twice.", "Remove one of them.");
        else {
          const read = rows.map(({ line: row, cells }) => {
            const complain = (cause: string, fix: string) =>
              this.problems.add({ file, row, column }, cause, fix);
            if (isMissing(cells[position]) && Number.isFinite(attribute.fallback) && position < cells.length)
              complain("The value is missing.", "Write a number for every snapshot.");
            return attribute.read(cells[position] ?? "", complain, mark) as number;
          });
          item.series.set(key, {
            file,
            rows: lines,
            values: snapshots.ofPeriod.map((snapshot) => read[snapshot]),
          });
        }
      }
    }
  }

  /** One row for each snapshot. Rows go by their labels where those are the snapshots', and else by position. */
  #inOrder(file: string, sheet: Sheet, { labels, ofPeriod }: SnapshotRows): SheetRow[] | undefined {
    const { header, rows } = sheet;
    if (header.cells.length < 2) {
      const fix = "Give the snapshots in the first column, and then a column for each name.";
      this.problems.add({ file, row: header.line }, "The file has only one column.", fix);
      return undefined;
    }
    checkRowLengths(
      file,
      { ...sheet, header: { ...header, cells: header.cells.with(0, "snapshot") } },
      this.problems,
    );
    if (rows.length !== labels[0].length) {
      const cause = `The file has ${counted(rows.length, "row")} of values for ${counted(labels[0].length, "snapshot")}.`;
      this.problems.add({ file }, cause, "Give one row for each row of snapshots.csv.");
      return undefined;
    }
    this.#seriesValues += ofPeriod.length * (header.cells.length - 1);
    if (this.#seriesValues > MAX_SERIES_VALUES) {
      refuse(
        { file },
        `The time series come to more than the limit of ${MAX_SERIES_VALUES} values.`,
        "Export fewer snapshots.",
      );
    }
    const byLabel = new Map(rows.map((row) => [row.cells[0], row]));
    const labelled = labels
      .map((each) => each.flatMap((label) => byLabel.get(label) ?? []))
      .find((found) => new Set(found).size === rows.length);
    if (!labelled)
      this.notes.warn(
        "The first column is not that of snapshots.csv, so rows go by position.",
        basename(file),
      );
    else if (labelled.some((row, index) => row !== rows[index]))
      this.notes.warn(
        "Rows are out of order. They go by their labels here, and by position in PyPSA.",
        basename(file),
      );
    return labelled ?? rows;
  }
}

/** pandas may write the name 7 as 7.0. */
export function find<T>(byName: Map<string, T>, name: string): T | undefined {
  return byName.get(name) ?? byName.get(name.replace(/^(\d+)\.0$/, "$1"));
}
