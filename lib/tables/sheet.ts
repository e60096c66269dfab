import { CsvError, parse } from "csv-parse/sync";
import { InputError } from "../errors.js";
import { unguardText } from "./guard.js";
import { looseName, quote } from "./names.js";
import { readings } from "./numerals.js";
import { MIB, readDecoded } from "./text.js";

export const MAX_TABLE_BYTES = 32 * MIB;
export const MAX_ROWS = 200_000;
export const MAX_COLUMNS = 10_000;
const MAX_TITLE_ROWS = 20;
const DELIMITERS = [",", ";", "\t", "|"];
/** What other alphabets look like in Windows-1252: runs of accented letters, or odd signs within words. */
const NOT_WESTERN = /[^\0-\x7f\xa0]{3}|[\ufffd¤¦¨¬¯¸ƒˆ˜†‡‰‹›‚]|[£¥¹³¼¾¿±]\p{L}/u;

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

/** Finds the delimiter and the header by the `expected` column names. An empty file gives no sheet. */
export function readSheet(file: string, expected: string[], codePage?: string): Sheet | undefined {
  const { text, guessed } = readDecoded(file, MAX_TABLE_BYTES, codePage);
  const refuse = (row: number | undefined, cause: string, fix: string) =>
    new InputError([{ file, row, cause, fix }]);
  const lines = text.split("\n", MAX_ROWS + 2);
  if (lines.length > MAX_ROWS + 1) {
    throw refuse(undefined, `The table has more than the limit of ${MAX_ROWS} rows.`, "Make it smaller.");
  }
  const { delimiter, line } = findHeader(lines, expected);
  const wide = lines.findIndex(
    (each) => each.length > MAX_COLUMNS && each.split(delimiter, MAX_COLUMNS + 1).length > MAX_COLUMNS,
  );
  if (wide >= 0) {
    throw refuse(wide + 1, `The row has more than the limit of ${MAX_COLUMNS} cells.`, "Make it shorter.");
  }

  const all = splitRows(file, text, delimiter);
  if (all.length === 0) return undefined;
  const start = all.findIndex((row) => row.line === line);
  if (start < 0) {
    throw refuse(all[0].line, "The table has no header.", `Start it with the row: ${expected.join(",")}`);
  }
  const stray = all.slice(0, start).find((row) => looksLikeData(row, all[start]));
  if (stray) {
    throw refuse(
      stray.line,
      "This row looks like data, but stands above the header.",
      'Move it down, or start it with "# ".',
    );
  }
  const unclear = all
    .slice(start)
    .find(({ cells }) => cells[0].startsWith("#") && cells[0] !== all[start].cells[0]);
  if (unclear) {
    throw refuse(
      unclear.line,
      `${quote(unclear.cells[0])} may be an id or the start of a comment.`,
      "Put a space after # for a comment, or an apostrophe before it for an id.",
    );
  }
  const [header, ...rows] = all.slice(start).map((row) => ({ ...row, cells: row.cells.map(unguardText) }));
  const accented = guessed
    ? [header, ...rows].filter(({ cells }) => cells.some((cell) => /[^\0-\x7f\xa0]/.test(cell)))
    : [];
  const garbled = accented.find(({ cells }) => cells.some((cell) => NOT_WESTERN.test(cell)));
  if (garbled) {
    throw refuse(
      garbled.line,
      "The file is not UTF-8, and this row does not read as Western Windows text, so its encoding is unknown.",
      'Save it as "CSV UTF-8", or name its code page in settings.yaml, as in "encoding: windows-1251".',
    );
  }
  return { delimiter, header, rows, guessedAt: accented[0]?.line };
}

/** The early line, and the delimiter, that give the most expected names. */
function findHeader(lines: string[], expected: string[]): { delimiter: string; line?: number } {
  const names = new Set(expected.map(looseName));
  let best: { delimiter: string; line?: number } = { delimiter: "," };
  let most = 0;
  let tried = 0;
  for (const [index, line] of lines.entries()) {
    if (/^[\s,;|"]*(#\s|$)/.test(line)) continue;
    if (++tried > MAX_TITLE_ROWS) break;
    for (const delimiter of DELIMITERS) {
      const cells = line.split(delimiter, MAX_COLUMNS).map((cell) => looseName(cell.replaceAll('"', "")));
      const found = new Set(cells.filter((cell) => names.has(cell))).size;
      if (found > most) [best, most] = [{ delimiter, line: index + 1 }, found];
    }
  }
  return best;
}

function splitRows(file: string, text: string, delimiter: string): SheetRow[] {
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
        const cells = record.map((cell) => cell.trim());
        if (cells.some(Boolean) && !isComment(cells)) rows.push({ line: lines, cells });
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const cause = "A quotation mark here is not closed, or is out of place.";
    throw new InputError([{ file, row: lastLine + 1, cause, fix: "Close it or remove it." }]);
  }
  return rows;
}

const isComment = ([first]: string[]) => /^#+(\s|$)/.test(first);

function looksLikeData({ cells }: SheetRow, header: SheetRow): boolean {
  const width = header.cells.filter(Boolean).length;
  const filled = cells.filter(Boolean);
  if (filled.length * 2 <= width) return false;
  return filled.some((cell) => readings(cell, ".").length > 0) || (width > 2 && filled.length >= width);
}
