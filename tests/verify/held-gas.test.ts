import { expect, test } from "vitest";
import { SHORT_OF_END_CONDITION } from "../../lib/run/notes.js";
import { runSettingsSchema } from "../../lib/run/settings.js";
import { summarise } from "../../lib/run/summary.js";
import { verifyResult } from "../../toolkit/verify/verify.js";

/**
 * Well W at A feeds load L and store V at B through pipe P, in half-hour periods. Each day the pipe packs from 40 t
 * to 45 t and gives that back, while the store goes from 30 t to 35 t and back. The mean flows are 60 and 40 t/h,
 * since 65² − 25² = 60² and 50² − 30² = 40².
 */
const PERIODS = [
  { A: 65, B: 25, flow: 60, inflow: 65, outflow: 55, linepack: 45, withdrawal: -10, level: 35, served: 45 },
  { A: 50, B: 30, flow: 40, inflow: 35, outflow: 45, linepack: 40, withdrawal: 10, level: 30, served: 55 },
];

function example() {
  const contract = { name: "held", periodsPerDay: 2, periodMinutes: 30, gasUnit: "t", units: [] };
  const pipe = { id: "P", from: "A", to: "B", weymouth: 1, maxFlow: 60, linepack: 1 };
  const store = {
    id: "V",
    node: "B",
    capacity: 35,
    initial: 30,
    final: 30,
    maxInjection: 10,
    maxWithdrawal: 10,
    cost: 3,
  };
  const well = { id: "W", node: "A", minOutput: 50, maxOutput: 70, cost: 2, profile: [1, 0.5] };
  const load = { id: "L", node: "B", demand: 1, profile: [45, 55], price: 0 };
  const gas = {
    contract,
    pressureUnit: "bar",
    nodes: ["A", "B"].map((id) => ({ id, minPressure: 20, maxPressure: 80 })),
    ...{ resistors: [], shortPipes: [], valves: [], compressors: [], regulators: [], offtakes: [] },
    pipes: [pipe],
    wells: [well],
    loads: [load],
    storage: [store],
  };
  const rows = (of) => PERIODS.flatMap((p, t) => of(p).map((row) => ({ period: t + 1, ...row })));
  const tables = [1, 2].map(() => ({
    "gas/nodes": rows((p) => ["A", "B"].map((id) => ({ id, pressure: p[id], price: 2 }))),
    "gas/pipes": rows(({ flow, inflow, outflow, linepack }) => [
      { id: "P", flow, inflow, outflow, linepack },
    ]),
    "gas/wells": rows(({ inflow }) => [{ id: "W", output: inflow }]),
    "gas/loads": rows(({ served }) => [{ id: "L", demand: served, served }]),
    "gas/storage": rows(({ withdrawal, level }) => [{ id: "V", withdrawal, level }]),
  }));
  const days = [1, 2].map((day) => ({
    ...{ day, status: "ok", exchanges: 0, bytesExchanged: 0, notes: [] },
    ...{ gasCost: (2 * (65 + 35) + 3 * 10) / 2, gasIncome: 0, gasShortage: 0, firmShortfall: 0 },
  }));
  const settings = runSettingsSchema.parse({ days: 2 });
  const verdict = () => verifyResult({ summary: summarise(contract, settings, days), tables }, { gas });
  const broken = () =>
    [
      ...new Set(verdict().violations.map(({ rule, id, day }) => [rule, id, day].filter(Boolean).join(" "))),
    ].sort();
  return { gas, pipe, store, well, load, tables, days, settings, verdict, broken };
}

const both = (...rules) => rules.flatMap((rule) => [`${rule} 1`, `${rule} 2`]);
const set = (part, values) => (e) => Object.assign(e[part], values);
const edit = (table, values) => (e) => Object.assign(e.tables[1][table][0], values);

function brokenBy(...changes) {
  const e = example();
  for (const change of changes) change(e);
  return e.broken();
}

/** Day 2 has 1 t less in the store throughout. */
function leak({ tables }) {
  for (const row of tables[1]["gas/storage"]) row.level -= 1;
}

/** The load wants 5 t/h more in period 1 of each day, when the well has that much to spare. */
function starve({ load, tables, days }) {
  load.profile[0] += 5;
  for (const day of tables) day["gas/loads"][0].demand += 5;
  for (const day of days) day.firmShortfall = 2.5;
}

test("passes the worked schedule, with a cyclic start or a stated one", () => {
  expect(example().verdict()).toMatchObject({ passed: true, violations: [] });
  expect(brokenBy(set("pipe", { initialLinepack: 40, finalLinepack: 40 }))).toEqual([]);
});

test.each([
  ["a content that is not the pressures'", set("pipe", { linepack: 1.001 }), both("linepack P")],
  ["a start that is not the case's", set("pipe", { initialLinepack: 39.99 }), ["conservation P 1"]],
  ["a flow that is not the mean", edit("gas/pipes", { flow: 59 }), ["mean-flow P 2", "weymouth P 2"]],
  ["a mean over the cap", set("pipe", { maxFlow: 59.9 }), both("flow-limit P")],
  [
    "a pipe that gives gas and holds no less",
    edit("gas/pipes", { inflow: 60, outflow: 60 }),
    ["conservation P 2", "gas-balance A 2", "gas-balance B 2"],
  ],
  ["a missing linepack", edit("gas/pipes", { linepack: undefined }), ["rows P 2"]],
  [
    "gas held in a pipe that has no linepack",
    set("pipe", { linepack: undefined }),
    ["conservation P 1", ...both("linepack P")],
  ],
  ["a pipe that ends too low", set("pipe", { finalLinepack: 40.01 }), both("end-condition P")],
  [
    "a pipe that ends under its start",
    set("pipe", { initialLinepack: 41 }),
    ["conservation P 1", ...both("end-condition P")],
  ],
  ["a store that starts elsewhere", set("store", { initial: 30.01 }), ["conservation V 1"]],
  ["a store that leaks overnight", leak, ["conservation V 2", "end-condition V 2"]],
  ["a store that is overfull", set("store", { capacity: 34.9 }), both("gas-store V")],
  ["a store that fills too fast", set("store", { maxInjection: 9.9 }), both("gas-store V")],
  ["a store that empties too fast", set("store", { maxWithdrawal: 9.9 }), both("gas-store V")],
  ["a level under 0", edit("gas/storage", { level: -1 }), ["conservation V 2", "gas-store V 2"]],
  ["a store at another node", set("store", { node: "A" }), both("gas-balance A", "gas-balance B")],
  ["a store's cost left out", set("store", { cost: 3.1 }), both("totals")],
  ["a store with no rows", (e) => delete e.tables[1]["gas/storage"], ["rows V 2"]],
  ["a well over its scaled maximum", set("well", { profile: [0.9, 0.5] }), both("well W")],
  ["a well under a maximum that is under its minimum", set("well", { profile: [1, 0.6] }), both("well W")],
])("catches %s", (_, change, rules) => {
  expect(brokenBy(change)).toEqual(rules);
});

test("catches a first day that is not cyclic, unless the run looks ahead", () => {
  const startLower = (packed) => (e) => {
    const [{ "gas/pipes": pipes, "gas/wells": wells, "gas/loads": loads }] = e.tables;
    pipes[0].inflow = wells[0].output += packed;
    pipes[0].outflow -= packed;
    loads[0].demand = loads[0].served -= packed;
    e.load.profile = [45 - packed, 55, 45, 55];
    e.well.maxOutput = 100;
    e.well.profile = [1, 0.35];
    e.days[0].gasCost += packed;
  };
  const lookAhead = set("settings", { lookAhead: 1 });
  expect(brokenBy(startLower(1))).toEqual(["conservation P 1"]);
  expect(brokenBy(startLower(1), lookAhead)).toEqual([]);
  // The pressure limits allow no less than 20 t.
  expect(brokenBy(startLower(21), lookAhead)).toEqual(["conservation P 1"]);
});

test("excuses an end condition by that day's note or by look-ahead, and says so", () => {
  const e = example();
  e.store.final = 31;
  e.days[0].notes = [`${SHORT_OF_END_CONDITION} store V by 1 t.`];
  e.days[1].notes = ["Store V is short of an end condition."];
  expect(e.broken()).toEqual(["end-condition V 2"]);
  expect(e.verdict().notes.join()).toMatch(/Day 1 notes that it misses an end condition/);
  e.settings.lookAhead = 1;
  expect(e.broken()).toEqual([]);
  expect(e.verdict().notes.join()).toMatch(/they fall in the look-ahead/);
});

test("carries on from the levels that a gas-infeasible day states", () => {
  const fail = (e) => Object.assign(e.days[0], { status: "gas-infeasible" });
  const starts = [set("store", { initial: 5 }), set("pipe", { initialLinepack: 25 })];
  expect(brokenBy(fail, ...starts)).toEqual([]);
  const endElsewhere = ({ tables: [day] }) => {
    day["gas/storage"][1].level = 29;
    day["gas/pipes"][1].linepack = 39;
  };
  expect(brokenBy(fail, ...starts, endElsewhere)).toEqual(["conservation P 2", "conservation V 2"]);
});

test("holds firm load first only where no pipe with linepack stands between it and the spare gas", () => {
  const uncapped = set("pipe", { maxFlow: Infinity });
  expect(brokenBy(starve, uncapped)).toEqual([]);
  const wellBeside = (profile) => (e) => {
    e.gas.wells.push({ id: "X", node: "B", minOutput: 0, maxOutput: 5, cost: 0, profile });
    for (const day of e.tables)
      day["gas/wells"].push(...[1, 2].map((period) => ({ period, id: "X", output: 0 })));
  };
  expect(brokenBy(starve, wellBeside([1]))).toEqual(both("firm-first L"));
  expect(brokenBy(starve, wellBeside([0, 1]))).toEqual([]);
});
