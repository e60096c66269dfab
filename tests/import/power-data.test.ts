import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { total } from "../../lib/numbers.js";
import { packageRoot } from "../../lib/package.js";
import { runSettingsSchema } from "../../lib/run/settings.js";
import { solvePowerAlone } from "../../toolkit/days/power-alone.js";
import { hourlyCosts } from "../../toolkit/report/hourly-costs.js";
import { verifyResult } from "../../toolkit/verify/verify.js";
import { describeShared, SHARED } from "../support/folders.js";
import { fixture, imported, refusal, written } from "./support.js";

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
  expect(total(hourlyCosts(result, power).flat())).toBeCloseTo(result.summary.electricityCost, 2);
  return result.summary.electricityCost;
}

test.each([
  ["angle-limit-with-shifter", {}, 4301.87],
  ["dc-line", {}, 1000],
  ["shutdown-cost", { commit: true }, 3600],
  ["dispatchable-load-profile", { commit: true }, -73_500],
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

test("a stop is paid for once, however long a period is", () => {
  const files = [...changed("shutdown-cost", "5000", "300"), join(folderOf("shutdown-cost"), "h.csv")];
  expect(verifiedCost(files, { commit: true })).toBeCloseTo(2000 + 300, 4);
  expect(verifiedCost(files, { commit: true, periodMinutes: 30 })).toBeCloseTo(1000 + 300, 4);
});

const bidding = (cost, column = "power") => [
  ...changed("dispatchable-load-profile", "2 0 0 2 500 0", cost),
  written("hours.csv", `period,${column}\n1,0.5\n2,1\n`),
];

test.each(["power", "power:G2"])("the column %s scales each step of a dispatchable load's bid", (column) => {
  // 40 MW are worth $500 a MWh, and the other 60 MW only $5, which is less than power costs.
  expect(verifiedCost(bidding("1 0 0 3 -100 -20300 -40 -20000 0 0", column))).toBeCloseTo(-60 * 490, 4);
});

test("the verifier holds a dispatchable load to its profile", () => {
  const { power } = imported(filesOf("dispatchable-load-profile"));
  const result = solvePowerAlone(power, runSettingsSchema.parse({}));
  power.dispatchableLoads[0].profile = [0.4, 1];
  expect(verifyResult(result, { power }).violations).toMatchObject([
    { rule: "dispatchable-load", period: 1 },
  ]);
});

test("a dispatchable load that cannot follow the profile earns a warning", () => {
  expect(imported(bidding("2 0 0 3 1 500 0")).notes).toMatch(/Warnings\n.*multiplies nothing.*\[G2\]/);
});

test("an unknown field earns a warning, and a label does not", () => {
  const notesWith = (field) => imported(changed("dc-line", /$/, `mpc.${field} = [1 2];`)).notes;
  expect(notesWith("branchdc")).toMatch(/Warnings\n.*mpc.branchdc/);
  expect(notesWith("bus_geo")).not.toContain("Warnings");
});

test("a heat rate that makes energy from nothing earns a warning", () => {
  const notesWith = (rate) => {
    const links = readFileSync(fixture("links.json"), "utf8").replace("2000000", rate);
    return imported([fixture("grid.m"), fixture("pipes.m"), written("links.json", links)]).notes;
  };
  expect(notesWith("2000000")).not.toContain("efficiency");
  expect(notesWith("300000")).toMatch(/efficiency of 333%.*\[G1\]/);
});

describeShared("GasPowerModels' north-east files", () => {
  const file = (name) => join(SHARED, "data/gaspowermodels", name);

  test("case36 costs 11,373,739 with its angle limits", () => {
    expect(Math.abs(verifiedCost([file("case36.m")]) / 11_373_739 - 1)).toBeLessThan(1e-6);
  });

  test("its 34 gas units earn a warning for an efficiency over 700%", () => {
    const { notes } = imported(["case36.m", "northeast.m", "northeast-case36.json"].map(file));
    const [, ids] = /efficiency of 7\d\d% or more.*\[(.*)\]/.exec(notes.split("\nIgnored\n")[0]);
    expect(ids.split(", ")).toHaveLength(34);
  });
});
