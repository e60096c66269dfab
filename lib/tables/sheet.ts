import { CsvError, parse } from "csv-parse/sync";
import { InputError } from "../errors.js";
import { chooseTab, readTab } from "../workbook/table.js";
import { isWorkbook, openWorkbook } from "../workbook/workbook.js";
import {
  type FindHeader,
  findHeader,
  isComment,
  MAX_CELLS,
  MAX_COLUMNS,
  MAX_ROWS,
  MAX_TABLE_BYTES,
  type Refuse,
  type Sheet,
  type SheetRow,
  splitAtHeader,
} from "./layout.js";
import { looksGarbled, readDecoded } from "./text.js";

export { MAX_COLUMNS, MAX_ROWS, MAX_TABLE_BYTES, type Sheet, type SheetRow } from "./layout.js";

/** Reads a CSV file or a workbook. Finds its header by the `expected` column names, or failing that by `findOtherwise`. */
export function readSheet(
  file: string,
  expected: string[],
  codePage?: string,
  findOtherwise?: FindHeader,
): Sheet {
  if (isWorkbook(file)) {
    const workbook = openWorkbook(file);
    return readTab(workbook, chooseTab(workbook, expected, findOtherwise), expected, findOtherwise);
  }
  const refuse: Refuse = (row, cause, fix) => {
    throw new InputError([{ file, row, cause, fix }]);
  };
  const { text, guessed } = readDecoded(file, MAX_TABLE_BYTES, codePage);
  const lines = text.replace(/\n$/, "").split("\n", MAX_ROWS + 2);
  const named = findHeader(lines, expected);
  const { delimiter, line } = (named.line === undefined && findOtherwise?.(lines)) || named;
  checkSize(lines, delimiter, refuse);

  const all = splitRows(text, delimiter, refuse);
  const { header, rows } = splitAtHeader(all, line, expected, refuse);
  return { delimiter, header, rows, guessedAt: guessed ? checkGuess([header, ...rows], refuse) : undefined };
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
