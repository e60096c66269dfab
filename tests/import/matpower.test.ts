import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { edited, fixture, imported, refusal, solved, written } from "./support.js";

type Edit = [string | RegExp, string];

const grid = (...edits: Edit[]) => [edited("grid.m", ...edits)];
const firstLine = (values: string): Edit => [/1\t2\t0\t0.1.*/, `${values};`];
const costs = (rows: string): Edit => [/mpc.gencost = [^\]]*/, `mpc.gencost = [\n${rows}\n`];
const appended = (code: string): Edit => [/$/, `${code}\n`];
const clean = imported([fixture("grid.m")]).power;

test("a congested triangle costs what its algebra says", async () => {
  const summary = await solved("power", imported([fixture("grid.m")]).out);
  expect(summary.electricityCost).toBeCloseTo(90 * 10 + 60 * 30, 4);
});

test("generators stay on unless --commit frees them", async () => {
  const light = grid(["150", "50"]);
  expect((await solved("power", imported(light).out)).electricityCost).toBeCloseTo(30 * 10 + 20 * 30, 4);
  expect((await solved("power", imported(light, { commit: true }).out)).electricityCost).toBeCloseTo(500, 4);
});

test("each island serves its own load, and a zero reactance ties two buses", async () => {
  const islands = grid(
    [/mpc.bus = \[/, "$&\n4 3 0 0 0 0 1 1 0 230 1 1.1 0.9;\n5 1 40 0 0 0 1 1 0 230 1 1.1 0.9;"],
    [/mpc.gen = \[/, "$&\n4 0 0 0 0 1 100 1 Inf 0;"],
    [/mpc.gencost = \[/, "$&\n2 0 0 2 5 0;"],
    [/mpc.branch = \[/, "$&\n4 5 0 0 0 Inf 0 0 0 0 1 -30 30;"],
  );
  expect((await solved("power", imported(islands).out)).electricityCost).toBeCloseTo(2700 + 40 * 5, 4);
});

test("taps and shifts follow the chosen convention", () => {
  const files = grid(firstLine("1 2 0.03 -0.04 0 0 0 0 1.05 -2 1 0 0"));
  expect(imported(files).power.lines[0]).toMatchObject({
    reactance: -0.042,
    phaseShift: -2,
    limit: Infinity,
  });
  expect(imported(files, { dc: "powermodels" }).power.lines[0]).toMatchObject({
    reactance: -0.0625,
    phaseShift: 0,
  });
});

test("a rating becomes the emergency limit only when it is asked for, and is not 0", () => {
  const files = grid(firstLine("1 2 0 0.1 0 100 120 0 0 0 1 0 0"));
  const limitBy = (emergencyRating) => imported(files, { emergencyRating }).power.lines[0].emergencyLimit;
  expect([undefined, "rateB", "rateC"].map(limitBy)).toEqual([undefined, 120, undefined]);
});

test("a tight angle limit becomes the line's limit", () => {
  const { power, notes } = imported(grid(firstLine("1 2 0 0.1 0 500 0 0 0 0 1 -3 3")));
  expect(power.lines[0].limit).toBeCloseTo((100 * (3 * Math.PI)) / 180 / 0.1, 9);
  expect(notes).toMatch(/angle limit.*\[L1\]/);
});

test("what is out of service is left out and listed, and the rest keeps its row's id", () => {
  const { power, notes } = imported(grid(["2\t2\t0", "2\t4\t7"]));
  expect(power.lines.map((line) => line.id)).toEqual(["L3"]);
  expect(power.loads.map((load) => load.id)).toEqual(["D3"]);
  expect(notes).toMatch(/Generators that are out of service.*\[G2\]/);
  expect(imported(grid(["1\t200", "0\t200"])).power.units.map((unit) => unit.id)).toEqual(["G2"]);
  expect(imported(grid(firstLine("1 2 0 0.1 0 0 0 0 0 0 0 0 0"))).power.lines).toHaveLength(2);
});

test("negative loads and shunts are loads", () => {
  expect(imported(grid(["2\t2\t0\t0\t0", "2\t2\t-12\t0\t3"])).power.loads).toMatchObject([
    { id: "D2", demand: -12 },
    { id: "D3", demand: 150 },
    { id: "S2", demand: 3 },
  ]);
});

test("padded polynomial and piecewise costs share a table", () => {
  const { units } = imported(grid(costs("2 0 0 4 0 0.5 10 7 0 0\n1 0 0 3 20 400 60 1000 100 2000"))).power;
  expect(units[0].curve).toEqual({ kind: "quadratic", a: 7, b: 10, c: 0.5 });
  expect(units[1].curve).toMatchObject({
    points: [{ value: 400 }, { value: 1000 }, { output: 100, value: 2000 }],
  });
});

test.each<[string, Edit[]]>([
  ["commas, exponents and continuations", [["3\t1\t150", "3, 1, ... the load\n +1.5D2,"]]],
  [
    "comments in and round a table",
    [["mpc.gen = [", "%{\nmpc.baseMVA = x;\n%}\nmpc.gen = [ % it's ];\n% 9 9"]],
  ],
  ["strings that hold syntax", [["'Town'", "'50% of ]; it''s }'; \"a ' b\""]]],
  ["Windows line ends", [[/\n/g, "\r\n"]]],
  ["another struct name", [[/mpc/g, "net"]]],
  [
    "version 1",
    [
      ["function mpc", "function [baseMVA, bus, gen, branch, areas, gencost]"],
      [/mpc\./g, ""],
    ],
  ],
  ["reactive costs", [costs("2 0 0 2 10 0\n2 500 0 2 30 0\n2 0 0 2 1 0\n2 0 0 2 1 0")]],
  ["a second assignment", [["= 100;", "= 1; mpc.baseMVA = 100"]]],
])("%s read as the clean file does", (_, edits) => {
  expect(imported(grid(...edits)).power).toEqual(clean);
});

test.each(["utf16le", "latin1"] as const)("a file in %s, under any name, reads the same", (encoding) => {
  const bytes = Buffer.from(readFileSync(fixture("grid.m"), "utf8"), encoding);
  expect(imported([written("grid.txt", bytes)]).power).toEqual(clean);
});

test.each<[Edit, RegExp]>([
  [appended("mpc = scale_load(2, mpc);"), /row 24: .*never run/],
  [appended("if false\nmpc.baseMVA = 1;\nend"), /row 24: .*never run/],
  [["0.9;\n];", "0.9;\n]';"], /row 9: .*never run/],
  [["150\t", ""], /row 8: This row has 12 values/],
  [["150", "NaN"], /row 8, column Pd: "NaN" is not a number/],
  [[/\];\nmpc.branch.*/s, ""], /row 10: This table is never closed/],
  [[/mpc.branch.*/s, ""], /There is no mpc.branch/],
  [firstLine("1 9 0 0.1 0 0 0 0 0 0 1 0 0"), /grid.m, row 15: .*has no id "9"/],
  [["2\t2\t0", "1\t2\t0"], /grid.m, row 7: .*already used in row 6/],
  [costs("2 0 0 2 10 0"), /1 rows for 2 generators/],
  [costs("2 0 0 4 1 0 10 0\n2 0 0 1 0"), /row 20: .*degree above 2/],
  [costs("2 0 0 1 0\n1 0 0 3 0 0 50 900 100 1000"), /row 21: .*not convex/],
  [costs("2 0 0 1e9 0\n2 0 0 1 0"), /row 20, column n/],
])("%j is refused by line", (edit, message) => {
  expect(refusal(grid(edit))).toMatch(message);
});

test("a store, which the import leaves out, earns a warning", () => {
  expect(imported(grid(appended("mpc.storage = [1 3 1 10 9];"))).notes).toMatch(/Warnings\n.*mpc.storage/);
});

test("a load that no line ties to a generator earns a warning", () => {
  expect(imported([fixture("grid.m")]).notes).not.toContain("Warnings");
  const stranded = grid([/mpc.bus = \[/, "$&\n4 1 9 0 0 0 1 1 0 230 1 1.1 0.9;"]);
  expect(imported(stranded).notes).toMatch(/Warnings\n.*\[D4\]/);
});
