import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { gridpipe } from "../support/cli.js";
import { scratch } from "../support/folders.js";
import { edit, shortCase } from "../support/short-case.js";

const summaryIn = (...path) => JSON.parse(readFileSync(join(...path, "summary.json"), "utf8"));

async function compare(name, ...flags) {
  const out = scratch();
  const { code, stdout } = await gridpipe(["compare", name, "--json", "--out", out, ...flags]);
  return { code, out, rows: JSON.parse(stdout) };
}

test("on congested six-bus, the four coordinated methods reach the best cost, and ADMM beats the paper's counts", async () => {
  const { code, out, rows } = await compare(
    "six-bus",
    "--gas-variant",
    "congested",
    "--methods",
    "joint,admm,admm-async,shared",
  );
  expect([code, rows.length]).toEqual([0, 4]);
  for (const row of rows) {
    expect(row).toMatchObject({ status: "ok", verified: "passed", loadShed: expect.closeTo(0, 4) });
    expect(Math.abs(row.electricityCost / 282_195 - 1)).toBeLessThan(0.001);
    expect(Math.abs(row.excessOverJoint)).toBeLessThan(0.001);
  }
  expect(summaryIn(out, "admm").days[0].iterations.length).toBeLessThan(129);
  expect(summaryIn(out, "admm-async").days[0].iterations.length).toBeLessThan(35);
  expect(readFileSync(join(out, "compare.csv"), "utf8")).toMatch(/^method,status,verified,seconds,exchanges/);
  expect((await gridpipe(["compare", "six-bus", "--out", out])).code).toBe(2);
});

test("on `narrow`, shared and joint schedule around the minimum takes that stop co", async () => {
  const { code, rows } = await compare("six-bus", "--gas-variant", "narrow", "--methods", "co,shared,joint");
  expect(code).toBe(3);
  expect(rows.map(({ status, verified }) => `${status} ${verified}`)).toEqual([
    "gas-infeasible unsolved",
    "ok passed",
    "ok passed",
  ]);
  expect(rows[0].excessOverJoint).toBeUndefined();
});

test("--objective system buys a lower system cost with a higher electricity cost", async () => {
  const folder = shortCase();
  // With wells far under the contract price, the system does better to burn more gas than the ENO would buy.
  edit(folder, "gas/wells.csv", /,3\.2\n(.*),2\.6/, ",1.2\n$1,1");
  const [usual] = (await compare(folder, "--methods", "joint")).rows;
  const { code, rows } = await compare(folder, "--methods", "joint,admm,admm-async", "--objective", "system");
  expect(code).toBe(0);
  for (const row of rows) {
    expect(row.systemCost).toBeLessThan(usual.systemCost);
    expect(row.electricityCost).toBeGreaterThan(usual.electricityCost);
  }
});

test("ADMM at its iteration limit is not-converged", async () => {
  const out = scratch();
  const { code } = await gridpipe([
    "run",
    shortCase(),
    "--method",
    "admm",
    "--max-iterations",
    "2",
    "--out",
    out,
  ]);
  expect(code).toBe(3);
  expect(summaryIn(out).days[0]).toMatchObject({
    status: "not-converged",
    iterations: [{ iteration: 1 }, { iteration: 2 }],
  });
});

test("a sweep varies a cell and a setting together, on top of a variant", async () => {
  const out = scratch();
  const vary = [
    "--vary",
    "gas.pipes.1.flow_max=1000:3000:2000",
    "--vary",
    "power.settings.sheddingCost=1000,2000",
  ];
  const { code, stdout } = await gridpipe([
    "sweep",
    shortCase(),
    "--gas-variant",
    "congested",
    ...vary,
    "--json",
    "--out",
    out,
  ]);
  const rows = JSON.parse(stdout);
  expect([code, rows.map((row) => row["gas.pipes.1.flow_max"])]).toEqual([3, [1000, 1000, 3000, 3000]]);
  // With G1 starved, the wells cannot turn down far enough. Such a point keeps its row.
  expect(rows.map(({ status }) => status)).toEqual(["gas-infeasible", "gas-infeasible", "ok", "ok"]);
  expect(rows[0]["output.G1"]).toBeLessThan(rows[2]["output.G1"]);
  expect(rows[1].sheddingCost / rows[1].loadShed).toBeCloseTo(2000);
  expect(readFileSync(join(out, "sweep.csv"), "utf8").trim().split("\n")).toHaveLength(5);
});

test.each([
  ["gas.pipes.9.flow_max=1,2", "9"],
  ["gas.pipes.1.flow_max=-1", "flow_max=-1"],
  ["gas.pipes.1.flow_max=1:1e9:1", "at most 1000"],
  ["flow_max=1", "SIDE.TABLE.ID.COLUMN"],
])("--vary %s is refused before any run", async (vary, word) => {
  const { code, stderr } = await gridpipe(["sweep", "six-bus", "--vary", vary], { cwd: scratch() });
  expect([code, stderr]).toEqual([2, expect.stringContaining(word)]);
});
