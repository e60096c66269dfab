import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { guardText, unguardText } from "../../lib/tables/guard.js";
import { readings } from "../../lib/tables/numerals.js";
import { formatCsv } from "../../lib/tables/write.js";
import { checkEverything } from "../../toolkit/case/check.js";
import { SIX_BUS } from "../support/folders.js";
import { original, parsed, problemsOf, sixBusWith, TABLES } from "./support.js";

const withCommas = (delimiter: string) => (text: string) =>
  text.replaceAll(",", delimiter).replaceAll(".", ",");
const header = (change: (line: string) => string) => (text: string) => text.replace(/.*/, change);

const HABITS: Record<string, (text: string) => string | Buffer> = {
  "a byte-order mark": (text) => `\uFEFF${text}`,
  "UTF-16 with tabs and decimal commas": (text) => iconv.encode(withCommas("\t")(text), "utf16"),
  "big-endian UTF-16 with no mark": (text) => iconv.encode(text, "utf16-be"),
  "semicolons and decimal commas": withCommas(";"),
  "quoted decimal commas": (text) => text.replace(/(\d+)\.(\d+)/g, '"$1,$2"'),
  "Windows line ends": (text) => text.replaceAll("\n", "\r\n"),
  "old Mac line ends": (text) => text.replaceAll("\n", "\r"),
  "headers in words": header((line) => line.toUpperCase().replaceAll("_", " ")),
  "spaces around cells": (text) => text.replaceAll(",", " , "),
  "empty rows": (text) => text.replaceAll("\n", "\n,,,\n\n"),
  "a title and a sep line": (text) => `sep=,\nSix-bus trial,,\n\n${text}`,
  comments: (text) => `# the id, "as agreed\n${text}"# saved, by a spreadsheet",,\n`,
  "a column of remarks": (text) =>
    header((line) => line.replace("fine", "Remarks"))(text.replaceAll("\n", ",fine\n")),
  "whole numbers saved as decimals": (text) => text.replace(/(?<=^|,)\d+(?=,|$)/gm, "$&.0"),
  "rows in reverse": (text) =>
    text.replace(/\n([\s\S]*)/, (_, rows) => rows.split("\n").reverse().join("\n")),
};

test.each(Object.keys(HABITS))("%s: every table reads the same", (habit) => {
  const edits = Object.fromEntries(TABLES.map((path) => [path, HABITS[habit](original(path))]));
  expect(parsed(sixBusWith(edits))).toEqual(parsed(SIX_BUS));
});

const wellNamed = (id: string, codePage: string) => ({
  "gas/wells.csv": iconv.encode(original("gas/wells.csv").replace("S2", id), codePage),
});

test("Western Windows text is read, with a note", () => {
  const { gas } = checkEverything(sixBusWith(wellNamed("Süd–Œst", "windows-1252")));
  expect(gas?.data.wells[1].id).toBe("Süd–Œst");
  expect(gas?.notes).toEqual([expect.stringContaining("row 3: The file is not UTF-8")]);
});

test.each([
  ["Север", "windows-1251"],
  ["Łódź", "windows-1250"],
  ["東京", "shift_jis"],
])("%s in %s needs its code page named", (id, codePage) => {
  const edits = wellNamed(id, codePage);
  expect(problemsOf(sixBusWith(edits))).toEqual([
    expect.stringMatching(/^gas.wells.csv:3: .*encoding is unknown/),
  ]);
  const settings = `${original("gas/settings.yaml")}encoding: ${codePage}\n`;
  expect(
    parsed(sixBusWith({ ...edits, "gas/settings.yaml": settings })).gas?.wells.map((well) => well.id),
  ).toContain(id);
});

test.each([
  [
    "a number that reads two ways",
    "id;bus;demand;profile\nD;3;1.280;\n",
    ':2:demand "1.280" may mean 1.28 or 1280',
  ],
  ["a row that may be commented out", "id,bus,demand,profile\n#D,3,1,\n", ':2: "#D" may be an id'],
  ["data above the header", "D,3,64,load\nid,bus,demand,profile\n", ":1: This row looks like data"],
  [
    "a row of totals",
    "id,bus,demand,profile\nA,1,5,\nB,2,6,\nTotal,3,11,\n",
    ":4:id This row holds the totals",
  ],
  ["a workbook", Buffer.from("PK\x03\x04\x14\0\0\0"), ":: This is a workbook"],
])("%s gets a message", (_, content, message) => {
  expect(problemsOf(sixBusWith({ "power/loads.csv": content }))).toEqual([expect.stringContaining(message)]);
});

test("other numbers in the file settle a grouped one", () => {
  const demands = (text: string) =>
    parsed(sixBusWith({ "power/loads.csv": text })).power?.loads.map(({ demand }) => demand);
  expect(demands("id;bus;demand;profile\nA;3;1.280;\nB;3;0,5;\n")).toEqual([1280, 0.5]);
  expect(demands("id;bus;demand;profile\nA;3;1.280;\nB;3;0.5;\n")).toEqual([1.28, 0.5]);
  expect(
    ["1 234,5", "1,234.5", "−2e3", "1,2,3", "1_0", "NaN"].map((text) => readings(text, undefined)),
  ).toEqual([[1234.5], [1234.5], [-2000], [], [], []]);
});

test("written ids stay text and read back unchanged, and negative numbers stay numbers", () => {
  const ids = ["=1+1", "'=a", "+x", "-x", "@x", "#1", "# 1", "'x", 'a,"b"', "a;b", "-1"];
  const text = formatCsv(
    ["id", "bus", "demand", "profile"],
    ids.map((id) => [id, "3", -1.5, undefined]),
  );
  expect(text).toContain("\n'=1+1,3,-1.5,\n");
  expect(text).not.toMatch(/^"?([=+@]|-x)/m);
  const loads = parsed(sixBusWith({ "power/loads.csv": text })).power?.loads;
  expect(loads?.map(({ id }) => id).sort()).toEqual(ids.sort());
  const texts = fc.string({ unit: fc.constantFrom(..."'=+-@#1a.") });
  fc.assert(
    fc.property(texts, (each) => unguardText(guardText(each)) === each),
    { seed: 1, numRuns: 1000 },
  );
});
