/** Finds a table on a workbook's sheet, by the same rules as in a CSV file. */
import { parse } from "node:path";
import { refuse } from "../errors.js";
import { isUnread } from "../tables/header.js";
import {
  type FindHeader,
  findHeader,
  isComment,
  type Refuse,
  type Sheet,
  type SheetRow,
  splitAtHeader,
} from "../tables/layout.js";
import { looseName, quote } from "../tables/names.js";
import { decimalMarkOf } from "../tables/numerals.js";
import { Problems } from "../tables/problems.js";
import { type Cells, columnLetters } from "./cells.js";
import type { Tab, Workbook } from "./workbook.js";

/** How far down a header is looked for, with the rows below it that may show where it is. */
const EARLY_ROWS = 50;

const isData = ({ cells }: SheetRow) => !isComment([cells.find(Boolean) ?? ""]);

/** A sheet's first rows, as the lines of a file with tabs between its cells. */
export function earlyLines(tab: Tab): { line: number; text: string }[] {
  const early = tab.cells().rows.filter(isData).slice(0, EARLY_ROWS);
  const margin = marginOf(early.filter(({ cells }) => cells.filter(Boolean).length > 1));
  return early.map(({ line, cells }) => ({
    line,
    text: cells
      .slice(cells.length > margin ? margin : 0)
      .map((cell) => cell.replace(/[\t\n,;|]/g, " "))
      .join("\t"),
  }));
}

/** The row that holds the header, if any does. */
export function headerLine(tab: Tab, expected: string[], findOtherwise?: FindHeader): number | undefined {
  const early = earlyLines(tab);
  const lines = early.map(({ text }) => text);
  const found = findHeader(lines, expected).line ?? findOtherwise?.(lines)?.line;
  return found && early[found - 1].line;
}

/** Of a workbook that stands for one table: the sheet that has the file's name, or else the one with the header. */
export function chooseTab({ file, tabs }: Workbook, expected: string[], findOtherwise?: FindHeader): Tab {
  const named = tabs.find(({ name }) => looseName(name) === looseName(parse(file).name));
  const visible = tabs.filter(({ hidden }) => !hidden);
  const fitting = (among: Tab[]) => among.filter((tab) => headerLine(tab, expected, findOtherwise));
  if (named && fitting([named]).length > 0) return named;
  const [tab = named ?? visible[0], other] = fitting(visible);
  if (!tab)
    refuse(
      { file },
      "The workbook has no sheet to read.",
      "Show the table's sheet, and take any # off its name.",
    );
  if (other) {
    refuse(
      { file },
      `Both of the sheets ${quote(tab.name)} and ${quote(other.name)} could be the table.`,
      'Start the name of the one to leave out with "#".',
    );
  }
  return tab;
}

export function readTab(workbook: Workbook, tab: Tab, expected: string[], findOtherwise?: FindHeader): Sheet {
  const place = { file: workbook.file, sheet: tab.name };
  const refuseRow: Refuse = (row, cause, fix) => refuse({ ...place, row }, cause, fix);
  const cells = tab.cells();
  if (cells.rows.length === 0)
    refuse(place, "The sheet is empty.", `Remove it, or start it with the columns ${expected.join(", ")}.`);
  const line = headerLine(tab, expected, findOtherwise);
  const all = cells.rows.filter(isData);
  const table = all.filter((row) => row.line >= (line ?? 0));
  const margin = marginOf(table);
  const titles = table[0]?.cells.slice(margin) ?? [];
  // A sheet stores no empty cells, so each row is filled up to the header's width.
  const aligned = all.map((row) => {
    if (row.line < (line ?? Infinity)) return row;
    const own = row.cells.slice(margin);
    workbook.spend(Math.max(0, titles.length - own.length));
    while (own.length < titles.length) own.push("");
    return { line: row.line, cells: own };
  });
  const { header, rows } = splitAtHeader(aligned, line, expected, refuseRow);

  const byLine = new Map(rows.map((row) => [row.line, row.cells]));
  const isRead = (column: number) => !isUnread(titles[column - margin] ?? "");
  const problems = new Problems();
  for (const { line: row, column, cause, fix } of cells.faults) {
    if ((byLine.has(row) || row === line) && isRead(column))
      problems.add({ ...place, row, cell: `${columnLetters(column)}${row}` }, cause, fix);
  }
  problems.throwIfAny();
  fillMerges(workbook, cells, byLine, margin, titles.length);

  const typed = rows.flatMap((row) =>
    row.cells.filter((text, at) => cells.typed.get(row.line)?.has(text) && isRead(at + margin)),
  );
  const typedMark = decimalMarkOf(typed, "\t");
  const width = rows.reduce((most, row) => Math.max(most, row.cells.length), titles.length);
  return {
    delimiter: "\t",
    header,
    rows,
    tab: {
      name: tab.name,
      letters: Array.from({ length: width }, (_, at) => columnLetters(margin + at)),
      markOf: (row, text) => (cells.typed.get(row)?.has(text) ? typedMark : "."),
    },
  };
}

/** The empty columns to the left of `rows`. */
function marginOf(rows: SheetRow[]): number {
  return rows.reduce(
    (least, { cells }) => Math.min(least, cells.findIndex(Boolean)),
    rows.length && Infinity,
  );
}

/** Merged cells show one value for all of them, and store it in the first. The others would pass for empty. */
function fillMerges(
  { spend }: Workbook,
  { merges, typed }: Cells,
  byLine: Map<number, string[]>,
  margin: number,
  width: number,
): void {
  for (const [first, last] of merges) {
    const text = byLine.get(first.line)?.[first.column - margin];
    if (!text) continue;
    const isTyped = typed.get(first.line)?.has(text);
    const end = Math.min(last.column - margin + 1, width);
    for (let line = first.line; line <= last.line; line++) {
      spend(Math.max(1, end - (first.column - margin)));
      byLine.get(line)?.fill(text, first.column - margin, end);
      if (isTyped && byLine.has(line)) typed.set(line, (typed.get(line) ?? new Set<string>()).add(text));
    }
  }
}
