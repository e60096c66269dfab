import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { resultFiles } from "../../lib/results/files.js";
import { checkResultFolder, readResultFolder, writeResultFolder } from "../../toolkit/results/folder.js";
import { copyOfSixBus, SIX_BUS, scratch } from "../support/folders.js";
import { edit } from "../support/short-case.js";
import { workedResult } from "../verify/worked-result.js";

function written(result = workedResult(), caseFolder?: string) {
  const out = join(scratch(), "new", "result");
  writeResultFolder(out, result, caseFolder);
  return out;
}

test("a result reads back to the last digit", () => {
  expect(readResultFolder(written())).toEqual(workedResult());
});

test("the tables of a disclosed side have their header even with no rows", () => {
  const { summary } = workedResult();
  const files = resultFiles({ summary, tables: [{ "gas/nodes": [] }, {}] });
  files.delete("summary.json");
  expect(Object.fromEntries(files)).toEqual({
    "gas/nodes.csv": "day,period,id,pressure,price\n",
    "gas/pipes.csv": "day,period,id,flow\n",
    "gas/compressors.csv": "day,period,id,flow,ratio,fuel\n",
    "gas/wells.csv": "day,period,id,output\n",
    "gas/loads.csv": "day,period,id,demand,served\n",
    "gas/offtakes.csv": "day,period,id,limit,delivered\n",
  });
  expect([...resultFiles({ summary, tables: [{}, {}] }).keys()]).toEqual(["summary.json"]);
});

test("odd ids survive, formulas stay text, and negative numbers stay numbers", () => {
  const ids = ["=1+1", "'=1+1", "@x", "-1", "007", 'a,"b"', "__proto__", "Süd"];
  const { summary } = workedResult();
  summary.days[0].creditRanks = Object.fromEntries(ids.map((id) => [id, 0.5]));
  const rows = ids.map((id) => ({ period: 1, id, flow: -2.5 }));
  const out = written({ summary, tables: [{ "gas/pipes": rows }, {}] });
  expect(readFileSync(join(out, "gas/pipes.csv"), "utf8")).toContain("1,1,'=1+1,-2.5\n");
  const read = readResultFolder(out);
  expect(read.tables[0]["gas/pipes"]).toEqual(rows);
  expect(Object.keys(read.summary.days[0].creditRanks ?? {})).toEqual(ids);
});

test("only the case's own files are copied, and only for the sides that the result shows", () => {
  const source = copyOfSixBus();
  writeFileSync(join(source, "private.txt"), "");
  writeFileSync(join(source, "gas/draft.xlsx"), "");
  const out = written({ ...workedResult(), tables: [{ "gas/nodes": [] }, {}] }, source);
  expect(readdirSync(join(out, "case"))).toEqual(["contract.yaml", "gas"]);
  expect(readdirSync(join(out, "case/gas"))).toEqual(readdirSync(join(SIX_BUS, "gas")));
});

test("a result is replaced only when asked, whole, and the user's files beside it stay", () => {
  const out = written();
  writeFileSync(join(out, "notes.txt"), "mine");
  expect(() => checkResultFolder(out, false)).toThrow("add --force");
  writeResultFolder(out, { ...workedResult(), tables: [{}, {}] });
  expect(readdirSync(out)).toEqual(["notes.txt", "summary.json"]);
});

test("a result can be replaced by a run of its own copy of the case", () => {
  const out = written(workedResult(), SIX_BUS);
  writeResultFolder(out, workedResult(), join(out, "case"));
  expect(existsSync(join(out, "case/power/units.csv"))).toBe(true);
});

test("a write that fails leaves the earlier result as it was", () => {
  const out = written();
  expect(() => writeResultFolder(out, workedResult(), join(out, "no-such-case"))).toThrow();
  expect(readResultFolder(out)).toEqual(workedResult());
});

test("what is not a result is never replaced", () => {
  const folder = copyOfSixBus();
  writeFileSync(join(folder, "summary.json"), '{"format": 1}');
  expect(() => writeResultFolder(folder, workedResult())).toThrow("is not a gridpipe result");
  expect(() => checkResultFolder(join(folder, "contract.yaml/below"), true)).toThrow("is a file");
  mkdirSync(join(folder, "empty"));
  expect(() => checkResultFolder(join(folder, "empty"), false)).not.toThrow();
});

test.each([
  ["gas/wells.csv", /^1,2,W,.*/m, "1,2,W,lots", 'wells.csv, row 3, column output: "lots" is not a number.'],
  ["gas/wells.csv", "output", "flow", "wells.csv, row 1, column output: The column is missing."],
  ["gas/wells.csv", "1,2,W,", "1,2,W,3,", "wells.csv, row 3: The row has 5 cells"],
  ["gas/wells.csv", "1,2,W,", "3,2,W,", "wells.csv, row 3, column day: The summary has no such day."],
  ["gas/wells.csv", "1,2,W,", '1,2,"W,', "wells.csv: The table cannot be read"],
  ["summary.json", '"format": 1', '"format": 2', "summary.json, column format:"],
  ["summary.json", '"status": "ok"', '"status": "fine"', "summary.json, column days.0.status:"],
  ["summary.json", /\}\s*$/, "", "summary.json: This is not JSON"],
])("a damaged %s is refused with its place (%#)", (file, from, to, message) => {
  const out = written();
  edit(out, file, from, to);
  expect(() => readResultFolder(out)).toThrow(message);
});
