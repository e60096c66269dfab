import { execFileSync } from "node:child_process";
import { appendFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packageRoot } from "../../lib/package.js";
import { checkEverything } from "../../toolkit/case/check.js";
import { writePoint } from "../../toolkit/sweep/point.js";
import { parsed, sixBusWith } from "../cases/support.js";
import { imported, succeeds } from "../import/support.js";
import { copyOfSixBus, SIX_BUS, scratch } from "../support/folders.js";
import {
  type Cell,
  cellsOf,
  type Sheets,
  sixBusInWorkbook,
  styled,
  takeSheets,
  workbook,
} from "./support.js";

const clean = parsed(SIX_BUS);
const LIMIT = cellsOf(join(SIX_BUS, "power/lines.csv"))[0].indexOf("limit");

/** Sets the first line's limit, which is cell E2. */
const limit = (cell: Cell) => (sheets: Sheets) => sheets.lines[1].splice(LIMIT, 1, cell);

test("each half reads from one workbook, under any name, as from its CSV files", () => {
  const folder = sixBusInWorkbook();
  writeFileSync(join(folder, "gas/Network 2026.xlsx"), workbook(takeSheets(folder, "gas")));
  writeFileSync(join(folder, "gas/~$Network 2026.xlsx"), "");
  expect(parsed(folder)).toEqual(clean);
  expect(imported([folder]).power.lines).toEqual(clean.power.lines);
});

test("each table reads from a workbook of its own", () => {
  const folder = copyOfSixBus();
  for (const [name, rows] of Object.entries(takeSheets(folder, "power")))
    writeFileSync(join(folder, `power/${name}.xlsx`), workbook({ About: [["Ask the desk"]], Sheet1: rows }));
  expect(parsed(folder)).toEqual(clean);
});

test("titles, margins, comments and sheets of notes are passed over", () => {
  const folder = sixBusInWorkbook((sheets) => {
    const [header, ...rows] = sheets.lines;
    const broken: Cell = ['t="e"', "<v>#REF!</v>"];
    const table = [[...header, "note"], ["# old", broken], ...rows.map((row) => [...row, broken])];
    sheets["Lines "] = [["Lines, 2026"], [], ...table.map((row) => ["", ...row])];
    delete sheets.lines;
    Object.assign(sheets, { Notes: [["From the survey"]], "# draft": [header], Sheet3: [] });
  });
  expect(parsed(folder)).toEqual(clean);
  expect(checkEverything(folder).power.notes).toEqual([expect.stringContaining('sheet "Notes": ')]);
});

test.each<[Cell, number]>([
  [1.234, 1.234],
  ["1,5", 1.5],
  [styled(4, 45000), 45000],
  [["", "<f>2*60</f><v>120</v>"], 120],
  [['t="str"', '<f>""</f><v></v>'], Infinity],
  [['t="inlineStr"', "<is><r><t>1</t></r><r><t>2</t></r><rPh><t>9</t></rPh></is>"], 12],
  [undefined, Infinity],
])("the cell %j is the limit %d", (cell, value) => {
  expect(parsed(sixBusInWorkbook(limit(cell))).power.lines[0].limit).toBe(value);
});

test("merged cells share their value", () => {
  const tail = '<mergeCells><mergeCell ref="E2:E3"/></mergeCells>';
  const folder = copyOfSixBus();
  const lines = cellsOf(join(folder, "power/lines.csv"));
  [lines[1][LIMIT], lines[2][LIMIT]] = [77, undefined];
  rmSync(join(folder, "power/lines.csv"));
  writeFileSync(join(folder, "power/lines.xlsx"), workbook({ lines }, { tail }));
  expect(parsed(folder).power.lines[1].limit).toBe(77);
});

test.each<[(sheets: Sheets) => unknown, string]>([
  [limit("lots"), 'sheet "lines", cell E2, column limit: "lots" is not a number'],
  [limit("1,234"), 'cell E2, column limit: "1,234" may mean 1.234 or 1234'],
  [limit(styled(2, 46320)), 'cell E2, column limit: "2026-10-25" is not a number'],
  [
    limit(['t="e"', "<f>1/0</f><v>#DIV/0!</v>"]),
    'sheet "lines", cell E2: The cell holds the error "#DIV/0!"',
  ],
  [limit(["", "<f>2*60</f><v/>"]), "cell E2: The formula has not been worked out"],
  [limit(["", "<f>2*60</f><v>0</v>"]), "cell E2: The formula has not been worked out"],
  [(sheets) => sheets.lines[2].push("", 5), 'cell G3: "5" stands under no column name'],
  [
    (sheets) => sheets.lines[2].splice(1, 1, 9),
    'cell B3, column from: power.xlsx, sheet "buses" has no id "9"',
  ],
  [
    (sheets) => Object.assign(sheets, { storge: [["id"]] }),
    'sheet "storge": This half has no table of this name. Did you mean "storage"?',
  ],
  [(sheets) => Object.assign(sheets, { batteries: [["id"]] }), 'sheet "batteries": This half has no table'],
  [(sheets) => Object.assign(sheets, { Settings: [["format", 1]] }), "read from settings.yaml"],
  [(sheets) => Object.assign(sheets, { "lines.csv": sheets.lines }), '"lines" holds this table too'],
])("fault %# is named with its sheet and cell", (edit, message) => {
  expect(() => parsed(sixBusInWorkbook(edit, { book: '<calcPr fullCalcOnLoad="1"/>' }))).toThrow(message);
});

test("two places for one table, or two workbooks for one half, are refused", () => {
  const folder = sixBusInWorkbook();
  writeFileSync(join(folder, "power/lines.csv"), "id");
  expect(() => parsed(folder)).toThrow('sheet "lines": "lines.csv" holds this table too');
  const gas = workbook(takeSheets(folder, "gas"));
  for (const name of ["a", "b"]) writeFileSync(join(folder, `gas/${name}.xlsx`), gas);
  expect(() => parsed(folder)).toThrow("Name the right one gas.xlsx");
});

test("workbooks beside a half's CSV files are not opened, and their libraries are not loaded", () => {
  const folder = sixBusWith({ "power/power.xlsx": "", "power/lines.xlsx": "" });
  expect(parsed(folder)).toEqual(clean);
  expect(checkEverything(folder).power.notes).toHaveLength(2);
  const program = `import("./dist/toolkit/case/check.js").then(({ checkEverything }) => {
    checkEverything(process.argv[1]);
    console.log(Object.keys(require.cache).some((path) => /node_modules.(adm-zip|sax)./.test(path)));
  })`;
  const loads = (each: string) =>
    execFileSync(process.execPath, ["-e", program, each], { cwd: packageRoot }).toString();
  expect([folder, sixBusInWorkbook()].map(loads)).toEqual(["false\n", "true\n"]);
});

test("a sheet of changes takes date cells", () => {
  const folder = sixBusInWorkbook((sheets) => {
    sheets.changes = [
      ["table", "id", "column", "value", "from", "to"],
      ["lines", sheets.lines[1][0], "limit", 1.125, styled(1, 46320.25), undefined],
    ];
  });
  appendFileSync(join(folder, "contract.yaml"), "\nfirstDay: 2026-10-25\n");
  expect(parsed(folder).power.lines[0].changes).toEqual([{ from: 6, fields: { limit: 1.125 } }]);
});

test("a result copies the workbook that is read and no other, and a sweep's point holds its tables", async () => {
  const [folder, out, point] = [sixBusInWorkbook(), join(scratch(), "result"), scratch()];
  writeFileSync(join(folder, "power/draft.xlsx"), "");
  writePoint(folder, point, {} as never, [], []);
  await succeeds("power", folder, "--out", out);
  rmSync(folder, { recursive: true });
  await succeeds("verify", out);
  expect(readdirSync(join(out, "case/power")).sort()).toEqual(["power.xlsx", "settings.yaml"]);
  expect(parsed(point)).toEqual(parsed(SIX_BUS));
});
