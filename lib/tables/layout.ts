/** What a table is in any kind of file: a header below any title, and rows of text. */
import { unguardText } from "./guard.js";
import { looseName, quote } from "./names.js";
import { type DecimalMark, readings } from "./numerals.js";
import { MIB } from "./text.js";

export const MAX_TABLE_BYTES = 32 * MIB;
export const MAX_ROWS = 200_000;
export const MAX_COLUMNS = 10_000;
export const MAX_CELLS = 5_000_000;
const MAX_TITLE_ROWS = 20;
const DELIMITERS = [",", ";", "\t", "|"];

export interface SheetRow {
  line: number;
  cells: string[];
}

/** A table as trimmed text cells, without its title, comments and empty rows. */
export interface Sheet {
  delimiter: string;
  header: SheetRow;
  rows: SheetRow[];
  /** The first row whose text depends on a code page that nobody named. */
  guessedAt?: number;
  /** Where the table is a sheet of a workbook. */
  tab?: {
    name: string;
    /** Of each column. */
    letters: string[];
    /** A number has a decimal point. One that is stored as text may have either mark. */
    markOf(line: number, text: string): DecimalMark | undefined;
  };
}

export type Refuse = (row: number | undefined, cause: string, fix: string) => never;

/** `line` counts from 1, and is absent where no header was found. */
export interface HeaderPlace {
  delimiter: string;
  line?: number;
}

export type FindHeader = (lines: string[]) => HeaderPlace | undefined;

/** The early line, and the delimiter, that give the most expected names. */
export function findHeader(lines: string[], expected: string[]): HeaderPlace {
  const names = new Set(expected.map(looseName));
  let best: HeaderPlace = { delimiter: "," };
  let most = 0;
  let tried = 0;
  for (const [index, line] of lines.entries()) {
    if (/^[\s,;|"]*(#\s|$)/.test(line)) continue;
    if (tried++ > MAX_TITLE_ROWS) break;
    for (const delimiter of DELIMITERS) {
      const cells = line.split(delimiter, MAX_COLUMNS).map((cell) => looseName(cell.replaceAll('"', "")));
      const found = new Set(cells.filter((cell) => names.has(cell))).size;
      if (found > most) [best, most] = [{ delimiter, line: index + 1 }, found];
    }
  }
  return best;
}

/** Drops the title above the header, which is on `line`. */
export function splitAtHeader(
  all: SheetRow[],
  line: number | undefined,
  expected: string[],
  refuse: Refuse,
): Pick<Sheet, "header" | "rows"> {
  const start = all.findIndex((row) => row.line === line);
  if (start < 0) {
    const cause = all.length === 0 ? "The file is empty." : "The table has no header.";
    refuse(all[0]?.line, cause, `Start it with the row: ${expected.join(",")}`);
  }
  checkTitleRows(all.slice(0, start), all[start], refuse);
  checkNoUnclearComment(all.slice(start + 1), all[start], refuse);
  const [header, ...rows] = all.slice(start).map((row) => ({ ...row, cells: row.cells.map(unguardText) }));
  return { header, rows };
}

/** A comment that a spreadsheet has put in quotes, or the fence of a table copied from Markdown. */
export const isComment = ([first]: string[]) => /^(#+(\s|$)|```)/.test(first);

/** Sorting a sheet can move data above its header, where it would pass for a title. */
function checkTitleRows(titles: SheetRow[], header: SheetRow, refuse: Refuse): void {
  const width = header.cells.filter(Boolean).length;
  for (const { line, cells } of titles) {
    const filled = cells.filter(Boolean);
    const numeric = filled.some((cell) => readings(cell, ".").length > 0);
    if (numeric ? filled.length * 2 > width : width > 2 && filled.length >= width) {
      refuse(
        line,
        "This row looks like data, but stands above the header.",
        'Move it down, or start it with "# ".',
      );
    }
  }
}

function checkNoUnclearComment(rows: SheetRow[], header: SheetRow, refuse: Refuse): void {
  const unclear = rows.find(({ cells }) => cells[0].startsWith("#"));
  if (unclear && !header.cells[0].startsWith("#")) {
    refuse(
      unclear.line,
      `${quote(unclear.cells[0])} may be an id or the start of a comment.`,
      "Put a space after # for a comment, or an apostrophe before it for an id.",
    );
  }
}
