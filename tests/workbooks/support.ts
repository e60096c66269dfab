import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { strToU8, zipSync } from "fflate";
import { copyOfSixBus } from "../support/folders.js";

/** A number, a text, nothing, or a cell's own attributes and XML. */
export type Cell = number | string | undefined | [attributes: string, xml: string];
export type Sheets = Record<string, Cell[][]>;

const RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/** The styles are General, a date and time, a date, a time, and a number with a unit. */
const STYLES = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="dd/mm/yyyy\\ hh:mm"/><numFmt numFmtId="165" formatCode="[Red]0.0 &quot;MWh&quot;"/></numFmts>
<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs>${[0, 164, 14, 20, 165].map((id) => `<xf numFmtId="${id}"/>`).join("")}</cellXfs></styleSheet>`;

export const styled = (style: number, value: number): Cell => [`s="${style}"`, `<v>${value}</v>`];

/** A workbook's parts, by path. `book` and `tail` are further XML for the workbook and for each sheet. */
export function parts(sheets: Sheets, { book = "", tail = "" } = {}): Record<string, string> {
  const strings: string[] = [];
  const cellXml = (cell: Cell, address: string) => {
    if (cell === undefined || cell === "") return "";
    if (typeof cell === "number") return `<c r="${address}"><v>${cell}</v></c>`;
    if (typeof cell === "string") return `<c r="${address}" t="s"><v>${strings.push(cell) - 1}</v></c>`;
    return `<c r="${address}" ${cell[0]}>${cell[1]}</c>`;
  };
  const rowXml = (cells: Cell[], i: number) =>
    `<row r="${i + 1}">${cells.map((cell, at) => cellXml(cell, String.fromCharCode(65 + at) + (i + 1))).join("")}</row>`;
  const link = (id: string, kind: string) =>
    `<Relationship Id="${id}" Type="${RELATION}/${kind}" Target="${id}.xml"/>`;
  const names = Object.keys(sheets);
  return {
    ...Object.fromEntries(
      names.map((name, i) => [
        `xl/sheet${i}.xml`,
        `<worksheet><sheetData>${sheets[name].map(rowXml).join("")}</sheetData>${tail}</worksheet>`,
      ]),
    ),
    "_rels/.rels": `<Relationships>${link("xl/workbook", "officeDocument")}</Relationships>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${names.map((_, i) => link(`sheet${i}`, "worksheet")).join("")}${link("styles", "styles")}${link("strings", "sharedStrings")}</Relationships>`,
    "xl/workbook.xml": `<workbook xmlns:r="${RELATION}">${book}<sheets>${names.map((name, i) => `<sheet name="${name}" r:id="sheet${i}"/>`).join("")}</sheets></workbook>`,
    "xl/styles.xml": STYLES,
    "xl/strings.xml": `<sst>${strings.map((text) => `<si><t>${text}</t></si>`).join("")}</sst>`,
  };
}

export const zipped = (files: Record<string, string>) =>
  Buffer.from(
    zipSync(Object.fromEntries(Object.entries(files).map(([path, xml]) => [path, strToU8(xml)])), {
      level: 1,
    }),
  );

export const workbook = (...args: Parameters<typeof parts>) => zipped(parts(...args));

/** A CSV file as a spreadsheet opens it: whatever looks like a number is one, ids too. */
export function cellsOf(file: string): Cell[][] {
  const rows = parse(readFileSync(file), { comment: "# ", relax_column_count: true });
  return rows.map((row) =>
    row.map((text) => (text === "" || Number.isNaN(Number(text)) ? text : Number(text))),
  );
}

/** Takes a half's CSV files away, and returns them as sheets. */
export function takeSheets(folder: string, side: string): Sheets {
  const sheets: Sheets = {};
  for (const name of readdirSync(join(folder, side)).filter((each) => each.endsWith(".csv"))) {
    sheets[name.slice(0, -4)] = cellsOf(join(folder, side, name));
    rmSync(join(folder, side, name));
  }
  return sheets;
}

/** six-bus with its power half in `power.xlsx`. */
export function sixBusInWorkbook(edit: (sheets: Sheets) => unknown = () => {}, extras = {}) {
  const folder = copyOfSixBus();
  const sheets = takeSheets(folder, "power");
  edit(sheets);
  writeFileSync(join(folder, "power/power.xlsx"), workbook(sheets, extras));
  return folder;
}
