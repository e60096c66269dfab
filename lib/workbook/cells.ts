/** Reads the cells of one sheet as text. */
import { refuse } from "../errors.js";
import { MAX_COLUMNS, MAX_ROWS, MAX_TABLE_BYTES, type SheetRow } from "../tables/layout.js";
import { quote } from "../tables/names.js";
import type { Archive, Attributes } from "./archive.js";
import { dateText, type Shown } from "./dates.js";

/** What the sheets of a workbook share. */
export interface Book {
  archive: Archive;
  strings: string[];
  /** By a cell's style. */
  formats: Shown[];
  dateSystem: 1900 | 1904;
  /** The program that wrote the file asks for its formulas to be worked out, and may have stored 0 for each. */
  uncalculated: boolean;
  /** Counts cells against the workbook's limit. */
  spend(cells: number): void;
}

/** Rows count from 1, and columns from 0. */
export interface Position {
  line: number;
  column: number;
}

export interface Cells {
  /** Those that hold anything, in order. */
  rows: SheetRow[];
  /** Cells with no usable value. They matter only where a table reads them. */
  faults: (Position & { cause: string; fix: string })[];
  merges: [first: Position, last: Position][];
  /** By row, the numbers with a point or a comma that are stored as text. */
  typed: Map<number, Set<string>>;
}

const RECALCULATE = "Open the workbook in a spreadsheet, recalculate it and save it; or write the value.";
/** Stands for a cell with a fault, so that its row is neither empty nor a comment. */
const UNUSABLE = "?";

export function columnLetters(column: number): string {
  return (
    (column < 26 ? "" : columnLetters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26))
  );
}

/** Text may hold a character as `_x000D_`. */
export function unescaped(text: string): string {
  return text.replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
}

export function readCells(book: Book, sheet: string, path: string): Cells {
  const archive: Archive = book.archive;
  const found: Cells = { rows: [], faults: [], merges: [], typed: new Map() };
  let at: Position = { line: 0, column: -1 };
  let cell = { attributes: {} as Attributes, value: undefined as string | undefined, isFormula: false };
  let characters = 0;

  function positionOf(reference = ""): Position {
    const [, letters, digits] = /^([A-Z]{1,3})([1-9]\d{0,6})$/.exec(reference) ?? archive.refuseDamaged();
    let column = 0;
    for (const letter of letters) column = column * 26 + letter.charCodeAt(0) - 64;
    return { line: Number(digits), column: column - 1 };
  }

  function fault(cause: string, fix: string): string {
    found.faults.push({ ...at, cause, fix });
    return UNUSABLE;
  }

  function typed(written: string): string {
    const text = written.trim();
    if (text.length < 100 && /\d/.test(text) && /[.,]/.test(text))
      found.typed.set(at.line, (found.typed.get(at.line) ?? new Set<string>()).add(text));
    return text;
  }

  function textOfCell(): string {
    const { attributes, value, isFormula } = cell;
    const { t: type = "n", s: style = "0" } = attributes;
    const stored = type === "str" ? value !== undefined : value && !(book.uncalculated && value === "0");
    if (isFormula && !stored) return fault("The formula has not been worked out.", RECALCULATE);
    if (!value) return "";
    if (type === "s") return typed(book.strings[Number(value)] ?? archive.refuseDamaged());
    if (type === "str" || type === "inlineStr") return typed(unescaped(value));
    if (type === "b") return /^(1|true)$/.test(value) ? "TRUE" : "FALSE";
    if (type === "e")
      return fault(`The cell holds the error ${quote(value)}.`, "Mend its formula, or write the value.");
    const shown = book.formats[Number(style)] ?? "number";
    // A spreadsheet's date has no zone, though some programs end it with Z.
    if (type === "d") return value.replace(shown === "date" ? /(T00:00:00(\.0+)?)?Z?$/ : /Z$/, "");
    const number = Number(value);
    if (type !== "n" || !Number.isFinite(number)) archive.refuseDamaged();
    return (shown !== "number" && dateText(number, shown, book.dateSystem)) || String(number);
  }

  function keep(text: string): void {
    const { line, column } = at;
    const tooMany = (what: string) =>
      refuse(
        { file: archive.file, sheet },
        `The sheet has more than the limit of ${what}.`,
        "Make it smaller.",
      );
    characters += text.length;
    if (characters > MAX_TABLE_BYTES) tooMany(`${MAX_TABLE_BYTES} characters`);
    if (column >= MAX_COLUMNS) tooMany(`${MAX_COLUMNS} columns`);
    if (found.rows.at(-1)?.line !== line && found.rows.push({ line, cells: [] }) > MAX_ROWS + 1)
      tooMany(`${MAX_ROWS} rows`);
    const { cells } = found.rows[found.rows.length - 1];
    book.spend(column + 1 - cells.length);
    while (cells.length < column) cells.push("");
    cells.push(text);
  }

  archive.visit(path, {
    open(name, attributes) {
      // A row or a cell with no address follows the one before it.
      if (name === "c") {
        const next = attributes.r === undefined ? { ...at, column: at.column + 1 } : positionOf(attributes.r);
        if (next.line !== at.line || next.column <= at.column) archive.refuseDamaged();
        at = next;
        cell = { attributes, value: undefined, isFormula: false };
      } else if (name === "row") {
        const line = Number(attributes.r ?? at.line + 1);
        if (!Number.isSafeInteger(line) || line <= at.line) archive.refuseDamaged();
        at = { line, column: -1 };
      } else if (name === "mergeCell") {
        const [first, last = first] = (attributes.ref ?? "").split(":", 2).map((each) => positionOf(each));
        found.merges.push([first, last]);
      }
    },
    close(name, text, parent) {
      if (name === "v") cell.value = text;
      else if (name === "f" && parent === "c") cell.isFormula = true;
      else if (name === "t" && parent !== "rPh") cell.value = (cell.value ?? "") + text;
      else if (name === "c") {
        const shown = textOfCell();
        if (shown !== "") keep(shown);
      }
    },
  });
  return found;
}
