import { existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { gridpipe } from "../support/cli.js";
import { scratch } from "../support/folders.js";
import { original, sixBusWith } from "./support.js";

function halfOf(folder: string, other: string) {
  rmSync(join(folder, other), { recursive: true });
  return folder;
}

test("check lists every problem of both halves at once", async () => {
  const folder = sixBusWith({
    "gas/pipes.csv": ["3,5,2", "3,5,9"],
    "gas/wells.csv": ["2000", "7000"],
    "power/loads.csv": ["D5", "D3"],
    "power/lines.csv": ["0.258", "much"],
    "power/renewables.csv": "id,bus,profile\nW1,4,wind\n",
    "power/contract.yaml": original("contract.yaml").replace("kcf", "t"),
  });
  const { code, stdout, stderr } = await gridpipe(["check", ".", "--json"], { cwd: folder });
  expect(code).toBe(2);
  expect(JSON.parse(stdout).problems).toHaveLength(6);
  expect(stderr.match(/^.*?(?=:)/gm)?.sort()).toEqual([
    "contract.yaml, row 4, column gasUnit",
    "gas/pipes.csv, row 4, column to",
    "gas/wells.csv, row 2, column min",
    "power/lines.csv, row 4, column reactance",
    "power/loads.csv, row 4, column id",
    "power/renewables.csv, row 1, column capacity",
  ]);
});

test("check counts a sound case, and names the bundled ones for an unknown case", async () => {
  expect(await gridpipe(["check", "six-bus"])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("6 buses, 7 lines"),
  });
  expect(await gridpipe(["check", "nine-bus"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("six-bus"),
  });
});

test("power solves its half alone, and the result verifies", async () => {
  const out = join(scratch(), "result");
  const args = ["power", halfOf(sixBusWith({}), "gas"), "--days", "4", "--json", "--out", out];
  const summary = JSON.parse((await gridpipe(args)).stdout);
  // With no congestion, this is the best possible cost of the coupled case.
  expect(Math.abs(summary.electricityCost / 1_119_510 - 1)).toBeLessThan(1e-3);
  expect((await gridpipe(["verify", out])).code).toBe(0);
  expect(await gridpipe(args)).toMatchObject({ code: 2, stderr: expect.stringContaining("--force") });
});

test("gas offers what a capped pipe has left after firm load, and the result verifies", async () => {
  const folder = halfOf(sixBusWith({}), "power");
  const files = {
    "contract.yaml":
      "format: 1\nname: line\nperiodsPerDay: 2\ngasUnit: t\nunits: [{ id: G, maxGas: 90, price: 1 }]\n",
    "gas/settings.yaml":
      "format: 1\npressureUnit: bar\nvariants:\n  short: { pipes: { P: { flow_max: 10 } } }\n  forced: { wells: { W: { min: 80 } } }\n",
    "gas/nodes.csv": "id,pressure_min,pressure_max\nA,10,70\nB,10,\n",
    "gas/pipes.csv": "id,from,to,weymouth,flow_max\nP,A,B,5,50\n",
    "gas/wells.csv": "id,node,min,max,cost\nW,A,0,,1\n",
    "gas/loads.csv": "id,node,demand,profile,price\nL,B,20,,1\n",
    "gas/offtakes.csv": "id,node,credit_rank\nG,B,0.5\n",
  };
  for (const [path, text] of Object.entries(files)) writeFileSync(join(folder, path), text);
  const out = join(scratch(), "result");
  const solved = await gridpipe(["gas", folder, "--days", "2", "--bound", "--json", "--out", out]);
  const { delivered, bound } = JSON.parse(solved.stdout);
  expect(delivered).toBeCloseTo(4 * (50 - 20), 2);
  expect(bound.deliveredBound).toBeCloseTo(delivered, 2);
  expect((await gridpipe(["verify", out])).code).toBe(0);

  const short = await gridpipe(["gas", folder, "--gas-variant", "short"]);
  expect(short.stdout).toMatch(/^1 +ok +0\.00 +20\.00/m);
  expect(await gridpipe(["gas", folder, "--gas-variant", "forced"])).toMatchObject({
    code: 3,
    stderr: expect.stringMatching(/period/i),
  });
});

test("init writes a case that runs and verifies, and never overwrites", async () => {
  const cwd = scratch();
  expect((await gridpipe(["init", "mine"], { cwd })).code).toBe(0);
  expect((await gridpipe(["run", "mine", "--gas-variant", "repair", "--out", "result"], { cwd })).code).toBe(
    0,
  );
  expect((await gridpipe(["verify", "result"], { cwd })).code).toBe(0);
  expect(await gridpipe(["init", "mine"], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("already exists"),
  });
});

test("init generates a case of the size asked for", async () => {
  const cwd = scratch();
  await gridpipe(["init", "made", "--buses", "12", "--gas-nodes", "9", "--seed", "3"], { cwd });
  expect((await gridpipe(["check", "made"], { cwd })).stdout).toMatch(/Gas: 9 nodes.*\nPower: 12 buses/);
  expect((await gridpipe(["init", "none", "--buses", "1"], { cwd })).code).toBe(2);
  expect(existsSync(join(cwd, "none"))).toBe(false);
});
