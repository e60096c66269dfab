import { expect, test } from "vitest";
import { brokenBy, type Fault, type Worked, worked } from "./tamper.js";

/** States a link the other way round, so that the same gas runs backwards through it. */
function turn({ set, tables }: Worked, table: string, id: string, values: object) {
  const link = set(id, values);
  [link.from, link.to] = [link.to, link.from];
  for (const row of tables.flatMap((day) => day[table])) if (row.id === id) row.flow = -Number(row.flow);
}

/** Raises a firm load by 5 in period 3 of day 1, and leaves that much unserved. */
function starve({ set, row, summary }: Worked, id: string) {
  const load = row("gas/loads", id);
  const served = Number(load.served);
  load.demand = served + 5;
  set(id, { demand: 1, profile: [served, served, served + 5, served, served, served, served, served] });
  summary.firmShortfall = summary.days[0].firmShortfall = 5;
}

test.each<Fault>([
  ["a pressure over its maximum", (w) => w.set("A", { maxPressure: 59.99 }), ["pressure A"]],
  ["a pressure under its minimum", (w) => w.set("H", { minPressure: 40.01 }), ["pressure H"]],
  ["a negative pressure", (w) => w.edit("gas/nodes", "H", { pressure: -40 }), ["pressure H"]],
  ["a relaxed flow, with more drop than it needs", (w) => w.set("P1", { weymouth: 2.001 }), ["weymouth P1"]],
  [
    "a flow against the pressure",
    (w) => w.set("P3", { from: "K", to: "B" }),
    ["gas-balance B", "gas-balance K", "weymouth P3"],
  ],
  ["a resistor off its law", (w) => w.set("R", { weymouth: 4.9 }), ["weymouth R"]],
  ...["P2", "R", "SP", "V1", "C", "RG1"].map(
    (id): Fault => [
      `a flow over the cap of ${id}`,
      (w) => w.set(id, { maxFlow: 9.99 }),
      [`flow-limit ${id}`],
    ],
  ),
  [
    "a drop along a short pipe",
    (w) => w.edit("gas/nodes", "E", { pressure: 55 }),
    ["short-pipe SP", "valve V1"],
  ],
  ["a drop across an open valve", (w) => w.edit("gas/valves", "V2", { open: 1 }), ["valve V2"]],
  ["a flow through a closed valve", (w) => w.edit("gas/valves", "V1", { open: 0 }), ["valve V1"]],
  ["a ratio over a compressor's maximum", (w) => w.set("C", { maxRatio: 1.19 }), ["compressor C"]],
  ["a ratio under a compressor's minimum", (w) => w.set("C", { minRatio: 1.21 }), ["compressor C"]],
  ["a misstated ratio", (w) => w.edit("gas/compressors", "C", { ratio: 1.3 }), ["compressor C"]],
  ["too little compressor fuel", (w) => w.set("C", { fuelFraction: 0.02 }), ["compressor C"]],
  ["a one-way compressor run backwards", (w) => turn(w, "gas/compressors", "C", {}), ["compressor C"]],
  [
    "a bypass that compresses",
    (w) => turn(w, "gas/compressors", "C", { reverse: "bypass" }),
    ["compressor C"],
  ],
  ["a regulator outside its ratios", (w) => w.set("RG1", { minRatio: 0.9 }), ["regulator RG1"]],
  [
    "an open regulator that raises pressure",
    (w) => w.edit("gas/regulators", "RG2", { open: 1 }),
    ["regulator RG2"],
  ],
  [
    "a flow through a closed regulator",
    (w) => w.edit("gas/regulators", "RG1", { open: 0 }),
    ["regulator RG1"],
  ],
  ["a regulator run backwards", (w) => turn(w, "gas/regulators", "RG1", {}), ["regulator RG1"]],
  [
    "a drop along a regulator's bypass",
    (w) => turn(w, "gas/regulators", "RG1", { reverse: "bypass" }),
    ["regulator RG1"],
  ],
  ["a well over its maximum", (w) => w.set("W", { maxOutput: 39 }), ["well W"]],
  ["a well under its minimum", (w) => w.set("W", { minOutput: 31 }), ["well W"]],
  ["a misstated firm demand", (w) => w.edit("gas/loads", "LB", { demand: 21 }), ["gas-load LB"]],
  [
    "more served than demanded",
    (w) => {
      w.set("LH", { profile: [0.9] });
      for (const day of w.tables) for (const row of day["gas/loads"]) if (row.id === "LH") row.demand = 9;
    },
    ["gas-load LH", "totals"],
  ],
  ["gas that appears at a node", (w) => w.set("LH", { node: "F" }), ["gas-balance F", "gas-balance H"]],
  [
    "a limit over the contract",
    (w) => Object.assign(w.gas.contract.units[0], { maxGas: 9.9 }),
    ["offtake G"],
  ],
  [
    "a burn over the limit",
    (w) => w.edit("gas/offtakes", "G", { limit: 9 }),
    ["coupling G", "offtake G", "rank G"],
  ],
  ["a burn that was not delivered", (w) => w.edit("power/units", "G", { gas: 9 }), ["coupling G", "fuel G"]],
  ["a unit fed past a short firm load", (w) => starve(w, "LB"), ["firm-first LB"]],
  ["a well cost that is not the wells'", (w) => w.set("W", { cost: 2.01 }), ["totals"]],
  ["an income that is not the loads'", (w) => w.set("LB", { price: 5.01 }), ["totals"]],
  [
    "a first rank that is not the case's",
    (w) => Object.assign(w.gas.offtakes[0], { creditRank: 0.6 }),
    ["rank G"],
  ],
  [
    "a rank that forgets the day before",
    (w) => Object.assign(w.summary.days[1], { creditRanks: { G: (0.5 + 12 / 31) / 2 } }),
    ["rank G"],
  ],
  [
    "a rank for the wrong unit",
    (w) => Object.assign(w.summary.days[1], { creditRanks: { X: 0.5 } }),
    ["rank G", "rank X"],
  ],
  [
    "a rank that moves under ADMM",
    ({ summary }) => {
      summary.method = summary.settings.method = "admm";
    },
    ["rank G"],
  ],
])("catches %s", (_, change, rules) => {
  expect(brokenBy(change)).toEqual(rules);
});

test("accepts a two-way compressor that works backwards, with its fuel burnt at its inlet", () => {
  expect(brokenBy((w) => turn(w, "gas/compressors", "C", { reverse: "compress" }))).toEqual([]);
});

test("accepts a firm shortfall that the unit's gas may be unable to mend", () => {
  const blocked = (w: Worked) => {
    starve(w, "LB");
    w.set("P3", { maxFlow: 9.5 });
  };
  expect(brokenBy(blocked)).toEqual([]);
  expect(brokenBy((w) => starve(w, "LH"))).toEqual([]);
});

test("reports the largest Weymouth residual, and draws the line at 1e-6", () => {
  for (const residual of [0.9e-6, 1.1e-6]) {
    const { row, verdict } = worked();
    const node = row("gas/nodes", "K");
    node.pressure = Math.sqrt(Number(node.pressure) ** 2 - residual * 60 ** 2);
    expect(verdict().weymouthResidual).toBeCloseTo(residual, 10);
    expect(verdict().passed).toBe(residual < 1e-6);
  }
});
