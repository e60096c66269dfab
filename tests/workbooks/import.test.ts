import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { range } from "../../lib/numbers.js";
import { fixture, imported, refusal, written } from "../import/support.js";
import { type Cell, cellsOf, styled, workbook } from "./support.js";

const NETWORKS = ["grid.m", "pipes.m"].map(fixture);
const [links, hours] = ["links.csv", "hours.csv"].map((name) => cellsOf(fixture(name)));
const halves = ({ gas, power }) => ({ gas, power });

test("one workbook gives the links and the profiles", () => {
  const file = written("a.xlsx", workbook({ Plants: links, Day: hours }));
  const plain = imported([...NETWORKS, fixture("links.csv"), fixture("hours.csv")]);
  expect(halves(imported([...NETWORKS, file]))).toEqual(halves(plain));
});

test("a column of remarks and a sheet of notes are passed over", () => {
  const remarks = hours.map((row, i) => [...row, i === 0 ? "Remarks" : "checked"]);
  const file = written("a.xlsx", workbook({ About: [["Unit", "per unit of peak"]], Day: remarks }));
  expect(halves(imported([...NETWORKS, file]))).toEqual(
    halves(imported([...NETWORKS, fixture("hours.csv")])),
  );
});

/** The hours of 25 October 2026 in Berlin, where 02:00 comes twice. */
const CLOCK = [0, 1, 2, ...range(22).map((i) => i + 2)];
const SERIAL = 46320;
const dated = (file: string) => imported([NETWORKS[0], file], { timeZone: "Europe/Berlin" }).power;
const stamp = (hour: number) => `2026-10-25T${String(hour).padStart(2, "0")}:00:00`;
const expected = dated(
  written("a.csv", `time,power\n${CLOCK.map((hour, i) => `${stamp(hour)},${(i + 20) / 40}\n`).join("")}`),
);

test.each<[string, string[], (hour: number) => Cell[], string?]>([
  ["date cells", ["time"], (hour) => [styled(1, SERIAL + hour / 24)]],
  ["date cells with drift", ["Datum"], (hour) => [styled(1, SERIAL + hour / 24 - 2e-7)]],
  ["date cells that show no time", [""], (hour) => [styled(2, SERIAL + hour / 24)]],
  ["date cells that show no date", ["time"], (hour) => [styled(3, SERIAL + hour / 24)]],
  ["a date and a time cell", ["date", "time"], (hour) => [styled(2, SERIAL), styled(3, hour / 24)]],
  ["ISO cells", ["time"], (hour) => [['t="d" s="1"', `<v>${stamp(hour)}</v>`]]],
  [
    "dates from 1904",
    ["time"],
    (hour) => [styled(1, SERIAL - 1462 + hour / 24)],
    '<workbookPr date1904="1"/>',
  ],
])("a profile with %s is read", (_, titles, cells, book) => {
  const rows = [[...titles, "power"], ...CLOCK.map((hour, i) => [...cells(hour), (i + 20) / 40])];
  expect(dated(written("a.xlsx", workbook({ Sheet1: rows }, { book })))).toEqual(expected);
});

test.each(["openpyxl", "xlsxwriter"])("the same profile as %s writes it is read", (writer) => {
  expect(dated(fixture(`${writer}.xlsx`))).toEqual(expected);
});

test.each([
  [
    {
      Day: [
        ["power", "time"],
        [1, styled(1, SERIAL)],
        [1, "noon"],
      ],
    },
    /sheet "Day", cell B3, column time: "noon"/,
  ],
  [
    {
      Day: [
        ["power", "time"],
        ["x", styled(1, SERIAL)],
      ],
    },
    /sheet "Day", cell A2, column power: "x"/,
  ],
  [
    {
      Day: [
        ["period", "wind"],
        [1, 1],
      ],
    },
    /sheet "Day", cell B1, column wind: The table has no such column/,
  ],
  [{ Plants: [links[0], ["G9", 2, 0.1]] }, /sheet "Plants", cell A2, column unit: .* no unit "G9"/],
  [{ Old: hours, New: hours }, /Both of the sheets "Old" and "New"/],
  [{ buses: [["id"]] }, /holds a half of a case/],
  [{ Sheet1: [] }, /No sheet holds/],
])("workbook %# is refused", (sheets, message) => {
  expect(refusal([...NETWORKS, written("a.xlsx", workbook(sheets))])).toMatch(message);
});

test.each([
  [readFileSync(fixture("hours.csv")), /no .xlsx workbook/],
  [Buffer.from("d0cf11e0a1b11ae1", "hex"), /has a password/],
])("file %# is no workbook", (bytes, message) => {
  expect(refusal([written("a.xlsx", bytes)])).toMatch(message);
});
