import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packageRoot } from "../../lib/package.js";
import { runSettingsSchema } from "../../lib/run/settings.js";
import { solvePowerAlone } from "../../toolkit/days/power-alone.js";
import { verifyResult } from "../../toolkit/verify/verify.js";
import { describeShared, SHARED } from "../support/folders.js";
import { imported, refusal, written } from "./support.js";

const folderOf = (name) => join(packageRoot, "tests/fixtures/faults", name);
const filesOf = (name) => readdirSync(folderOf(name)).map((file) => join(folderOf(name), file));

/** A fault's grid with one replacement. */
function changed(name, before, after) {
  const text = readFileSync(join(folderOf(name), "grid.m"), "utf8");
  expect(text).toMatch(before);
  return [written("grid.m", text.replace(before, after))];
}

function verifiedCost(files, options = {}) {
  const { power } = imported(files, options);
  const result = solvePowerAlone(power, runSettingsSchema.parse({}));
  expect(verifyResult(result, { power })).toMatchObject({ violations: [], passed: true });
  return result.summary.electricityCost;
}

test.each([
  ["angle-limit-with-shifter", {}, 4301.87],
  ["dc-line", {}, 1000],
  ["reversed-parallel-transformer", { dc: "powermodels" }, 2808.26],
])("%s with %o costs %d", (name, options, cost) => {
  expect(verifiedCost(filesOf(name), options)).toBeCloseTo(cost, 2);
});

/** MW over a reactance of 0.1. */
const PER_DEGREE = (1000 * Math.PI) / 180;

test.each([
  ["1 2 0 0.1 0 0 0 0 0 0 1 -360 2", 2],
  ["1 2 0 0.1 0 0 0 0 0 0 1 -2 0", 0],
  ["2 1 0 0.1 0 0 0 0 0 1 1 -2 360", 3],
  ["1 2 0 -0.1 0 0 0 0 0 0 1 -1 4", 1],
  ["1 2 0 0.1 0 0 0 0 0 3 1 -2 2", -1],
])("the branch %s lets %d degrees drive the cheap power", (branch, degrees) => {
  const files = changed("angle-limit-with-shifter", /1 2 0 0.1.*;/, `${branch};`);
  if (degrees < 0) expect(() => verifiedCost(files)).toThrow(/line L1 \(flow_max/);
  else expect(verifiedCost(files)).toBeCloseTo(5000 - 40 * degrees * PER_DEGREE, 4);
});

const withDcLine = (row, more = "") => changed("dc-line", / 1 2 1 0.*\n\];/, `${row};\n];\n${more}`);

test("a DC line has MATPOWER's losses and its linear cost", () => {
  const files = withDcLine("1 2 1 0 0 0 0 1 1 0 Inf 0 0 0 0 2 0.15", "mpc.dclinecost = [2 0 0 2 3 0];");
  expect(verifiedCost(files)).toBeCloseTo((13 * 102) / 0.85, 4);
  expect(imported(files).notes).not.toContain("Warnings");
});

test("a negative limit holds at the `to` end, and a backward loss earns a warning", () => {
  const files = withDcLine("2 1 1 0 0 0 0 1 1 -52 0 0 0 0 0 2 0.1");
  expect(verifiedCost(files)).toBeCloseTo(52 * 10 + 55 * 10_000, 4);
  expect(imported(files).notes).toMatch(/Warnings\n.*runs backwards.*\[DC1\]/);
});

test("a DC line's curved cost earns a warning, and costs for other lines are refused", () => {
  const costing = (rows) => withDcLine("1 2 1 0 0 0 0 1 1 0 100 0 0 0 0 0 0", `mpc.dclinecost = [${rows}];`);
  const { power, notes } = imported(costing("1 0 0 3 0 0 50 100 100 400"));
  expect(power.dcLines[0].cost).toBe(4);
  expect(notes).toMatch(/Warnings\n.*mean slope/);
  expect(refusal(costing("2 0 0 1 0; 2 0 0 1 0"))).toMatch(/2 rows for 1 DC lines/);
});

describeShared("GasPowerModels' north-east files", () => {
  const file = (name) => join(SHARED, "data/gaspowermodels", name);

  test("case36 costs 11,373,739 with its angle limits", () => {
    expect(Math.abs(verifiedCost([file("case36.m")]) / 11_373_739 - 1)).toBeLessThan(1e-6);
  });
});
