import { CsvError, parse } from "csv-parse/sync";
import { InputError } from "../errors.js";
import { unguardText } from "./guard.js";
import { looseName, quote } from "./names.js";
import { readings } from "./numerals.js";
import { looksGarbled, MIB, readDecoded } from "./text.js";

export const MAX_TABLE_BYTES = 32 * MIB;
export const MAX_ROWS = 200_000;
export const MAX_COLUMNS = 10_000;
const MAX_CELLS = 5_000_000;
const MAX_TITLE_ROWS = 20;
const DELIMITERS = [",", ";", "\t", "|"];

export interface SheetRow {
  line: number;
  cells: string[];
}

/** A CSV file as trimmed text cells, without its title, comments and empty rows. */
export interface Sheet {
  delimiter: string;
  header: SheetRow;
  rows: SheetRow[];
  /** The first row whose text depends on a code page that nobody named. */
  guessedAt?: number;
}

type Refuse = (row: number | undefined, cause: string, fix: string) => never;

/** `line` counts from 1, and is absent where no header was found. */
export interface HeaderPlace {
  delimiter: string;
  line?: number;
}

/** Finds the delimiter and the header by the `expected` column names, or failing that by `findOtherwise`. */
export function readSheet(
  file: string,
  expected: string[],
  codePage?: string,
  findOtherwise?: (lines: string[]) => HeaderPlace | undefined,
): Sheet {
  const refuse: Refuse = (row, cause, fix) => {
    throw new InputError([{ file, row, cause, fix }]);
  };
  const { text, guessed } = readDecoded(file, MAX_TABLE_BYTES, codePage);
  const lines = text.replace(/\n$/, "").split("\n", MAX_ROWS + 2);
  const named = findHeader(lines, expected);
  const { delimiter, line } = (named.line === undefined && findOtherwise?.(lines)) || named;
  checkSize(lines, delimiter, refuse);

  const all = splitRows(text, delimiter, refuse);
  const start = all.findIndex((row) => row.line === line);
  if (start < 0) {
    const cause = all.length === 0 ? "The file is empty." : "The table has no header.";
    refuse(all[0]?.line, cause, `Start it with the row: ${expected.join(",")}`);
  }
  checkTitleRows(all.slice(0, start), all[start], refuse);
  checkNoUnclearComment(all.slice(start + 1), all[start], refuse);
  const [header, ...rows] = all.slice(start).map((row) => ({ ...row, cells: row.cells.map(unguardText) }));
  return { delimiter, header, rows, guessedAt: guessed ? checkGuess([header, ...rows], refuse) : undefined };
}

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

function checkSize(lines: string[], delimiter: string, refuse: Refuse): void {
  const tooMany = (row: number | undefined, what: string) =>
    refuse(row, `The table has more than the limit of ${what}.`, "Make it smaller.");
  if (lines.length > MAX_ROWS + 1) tooMany(undefined, `${MAX_ROWS} rows`);
  for (const [index, line] of lines.entries()) {
    const width = line.split(delimiter, MAX_COLUMNS + 1).length;
    if (width > MAX_COLUMNS) tooMany(index + 1, `${MAX_COLUMNS} columns`);
    if (width * lines.length > MAX_CELLS) tooMany(undefined, `${MAX_CELLS} cells`);
  }
}

function splitRows(text: string, delimiter: string, refuse: Refuse): SheetRow[] {
  const rows: SheetRow[] = [];
  let lastLine = 0;
  try {
    parse(text, {
      delimiter,
      record_delimiter: "\n",
      comment: "# ",
      comment_no_infix: true,
      relax_column_count: true,
      relax_quotes: true,
      ltrim: true,
      on_record(record: string[], { lines }) {
        lastLine = lines;
        const breaks = record.join("").split("\n").length - 1;
        const cells = record.map((cell) => cell.trim());
        if (cells.some(Boolean) && !isComment(cells)) rows.push({ line: lines - breaks, cells });
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    refuse(
      lastLine + 1,
      "A quotation mark here is not closed, or is out of place.",
      "Close it or remove it.",
    );
  }
  return rows;
}

/** A comment that a spreadsheet has put in quotes, or the fence of a table copied from Markdown. */
const isComment = ([first]: string[]) => /^(#+(\s|$)|```)/.test(first);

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

/** Returns the first row that the guess of a code page matters to. */
function checkGuess(rows: SheetRow[], refuse: Refuse): number | undefined {
  const garbled = rows.find(({ cells }) => cells.some(looksGarbled));
  if (garbled) {
    refuse(
      garbled.line,
      "The file is not UTF-8, and this row does not read as Western Windows text, so its encoding is unknown.",
      'Save it as "CSV UTF-8", or name its code page in settings.yaml, as in "encoding: windows-1251".',
    );
  }
  return rows.find(({ cells }) => cells.some((cell) => /[^\0-\x7f\xa0]/.test(cell)))?.line;
}
