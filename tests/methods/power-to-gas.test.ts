import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { METHODS, runSettingsSchema } from "../../lib/run/settings.js";
import { scheduleWithin } from "../../services/eno/admm/jobs.js";
import { readPowerCase } from "../../services/eno/case/read.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { dispatchGas } from "../../services/gno/model/dispatch.js";
import { offerLimits } from "../../services/gno/model/limits.js";
import { checkCase } from "../../toolkit/case/check.js";
import { solveGasAlone } from "../../toolkit/days/gas-alone.js";
import { solvePowerAlone } from "../../toolkit/days/power-alone.js";
import { writeGeneratedCase } from "../../toolkit/generate/generate.js";
import { hourlyCosts } from "../../toolkit/report/hourly-costs.js";
import { verifyResult } from "../../toolkit/verify/verify.js";
import { deploy } from "../support/deployment.js";
import { scratch } from "../support/folders.js";
import { solveInProcess } from "../support/in-process.js";
import { caseOf, WINDY } from "../support/small-case.js";

const halvesOf = (folder) => ({ gas: readGasCase(folder), power: readPowerCase(folder) });
const column = ({ tables }, table, name) => tables[0][table].map((row) => Math.round(row[name] * 100) / 100);

describe("an electrolyser turns wind that would be curtailed into gas", () => {
  let system;
  let halves;
  beforeAll(async () => {
    const folder = caseOf(WINDY);
    halves = halvesOf(folder);
    system = await deploy(folder, { operators: ["--disclose", "full", "--admm"] });
  });
  afterAll(() => system?.close());

  async function run(settings) {
    if (settings.method === "joint") return solveInProcess(halves, settings);
    const { id, error } = await system.run(settings);
    expect(error).toBeUndefined();
    return system.orchestrator.json(`/v1/runs/${id}/result`);
  }

  test.each([
    ...METHODS.map((method) => ({ method })),
    ...["admm", "joint"].map((method) => ({ method, objective: "system" })),
  ])("%o", async (settings) => {
    const result = await run(settings);
    expect(verifyResult(result, halves)).toMatchObject({ violations: [], passed: true });
    // The pipe takes 30 t, made from 60 MWh of the 100 that are spare.
    expect(column(result, "power/renewables", "output")).toEqual([110, 0]);
    expect(column(result, "gas/injections", "injected")).toEqual([30, 0]);
    expect(result.summary.electricityCost).toBeCloseTo(50 * 20 - 30 * 10, 1);
    expect(result.summary.gasIncome).toBeCloseTo(200 * 25 + 50 * 20 - 30 * 10, 1);
    expect(result.summary.systemCost).toBeCloseTo((200 + 50 - 30) * 15, 1);
    expect(result.summary.gasShortage).toBe(0);
    expect(hourlyCosts(result, halves.power)[0].map(Math.round)).toEqual([-300, 1000]);
  });
});

test("alone, the power side injects up to the contract, and the gas side offers what the pipe takes", () => {
  const { gas, power } = halvesOf(caseOf(WINDY));
  const settings = runSettingsSchema.parse({});
  const [scheduled, offered] = [
    solvePowerAlone(power, settings),
    solveGasAlone(gas, settings, { bound: true }),
  ];
  expect(column(scheduled, "power/electrolysers", "gas")).toEqual([45, 0]);
  expect(column(offered, "gas/injections", "limit")).toEqual([30, 30]);
  expect(offered.summary).toMatchObject({ delivered: 200, bound: { deliveredBound: 200, gap: 0 } });
  expect(verifyResult(scheduled, { power }).violations).toEqual([]);
  expect(verifyResult(offered, { gas }).violations).toEqual([]);
});

test("in `co`, no limit counts on another", async () => {
  const beside = { ...WINDY, "gas/offtakes.csv": "id,node,credit_rank\nG,coast," };
  const result = await solveInProcess(halvesOf(caseOf(beside)), { method: "co" });
  expect(column(result, "gas/offtakes", "limit")).toEqual([30, 30]);
  expect(column(result, "gas/injections", "limit")).toEqual([30, 30]);
});

test.each(["co", "do", "shared", "joint"])(
  "firm load that is short has the injected gas first (%s)",
  async (method) => {
    const halves = halvesOf(
      caseOf({
        ...WINDY,
        "gas/wells.csv": "id,node,min,max,cost\nS,town,0,60,15",
        "power/profiles.csv": "period,wind\n1,0.6\n2,0",
      }),
    );
    const result = await solveInProcess(halves, { method });
    expect(verifyResult(result, halves)).toMatchObject({ violations: [], passed: true });
    expect(column(result, "gas/loads", "served")).toEqual([80, 60]);
    expect(column(result, "gas/offtakes", "delivered")).toEqual([0, 0]);
  },
);

test.each([
  ["power/electrolysers", { gas: 29 }, ["coupling", "electrolyser", "totals"]],
  [
    "power/electrolysers",
    { consumption: 101, gas: 50.5 },
    ["coupling", "electrolyser", "power-balance", "totals"],
  ],
  ["gas/injections", { injected: 29 }, ["coupling", "gas-balance", "totals"]],
  ["gas/injections", { limit: 29 }, ["coupling", "injection"]],
  ["gas/injections", { limit: 46 }, ["injection"]],
])("the verifier finds %s with %o", async (table, change, rules) => {
  const halves = halvesOf(caseOf(WINDY));
  const result = await solveInProcess(halves, { method: "co" });
  Object.assign(result.tables[0][table][0], change);
  const found = verifyResult(result, halves).violations.map(({ rule }) => rule);
  expect([...new Set(found)].sort()).toEqual(rules);
});

test.each([
  ["contract.yaml", WINDY["contract.yaml"].replace("id: E", "id: G"), /"G" is already used in row 5/],
  ["gas/injections.csv", "id,node", /injection "E" has no row in .*injections.csv/],
  ["power/electrolysers.csv", "id,bus,p_max,gas_per_mwh\nF,a,1,1", /contract has no injection "F"/],
  ["power/electrolysers.csv", "id,bus,p_max,gas_per_mwh\nE,a,1,0", /row 2, column gas_per_mwh/],
  ["gas/contract.yaml", WINDY["contract.yaml"].replace("45", "44"), /differs between the two sides: 44 here/],
])("a fault in %s is named", (file, text, message) => {
  expect(() => checkCase(caseOf({ ...WINDY, [file]: text }))).toThrow(message);
});

test.each(["co", "shared"])(
  "a generated case with electrolysers uses them, and verifies (%s)",
  async (method) => {
    const folder = scratch();
    writeGeneratedCase(folder, { buses: 8, gasNodes: 8, periods: 4, electrolysers: 2 });
    const halves = halvesOf(folder);
    const result = await solveInProcess(halves, { method });
    expect(verifyResult(result, halves)).toMatchObject({ violations: [], passed: true });
    expect(Math.max(...column(result, "gas/injections", "injected"))).toBeGreaterThan(0);
  },
);

test("large injections into a meshed network are deliverable at every corner of their limits", () => {
  const folder = scratch();
  writeGeneratedCase(folder, { buses: 8, gasNodes: 9, periods: 3, electrolysers: 2, seed: 4 });
  const gas = readGasCase(folder);
  const largest = Math.max(...gas.contract.units.map(({ maxGas }) => maxGas));
  for (const injection of gas.contract.injections) injection.maxGas = largest;
  const day = { gas, day: 1, ranks: [0.5, 0.5], settings: runSettingsSchema.parse({}) };
  const limits = offerLimits(day);
  for (const rates of limits.slice(2)) expect(Math.max(...rates)).toBeGreaterThan(10);
  for (let corner = 0; corner < 2 ** limits.length; corner++) {
    const plan = limits.map((rates, row) => rates.map((limit) => limit * ((corner >> row) & 1)));
    expect(dispatchGas(day, plan, limits).notes).toEqual([]);
  }
});

test("ADMM's schedule keeps to the agreed gas where its price leaves the ENO indifferent", () => {
  const { power } = halvesOf(caseOf(WINDY));
  const settings = runSettingsSchema.parse({ method: "admm", objective: "system" });
  const day = { power, day: 1, states: power.units.map(({ initial }) => initial), settings };
  const offer = {
    limits: [
      [100, 100],
      [30, 30],
    ],
    shared: [],
  };
  const prices = [
    [-0.05, 15],
    [0.02, -5],
  ];
  const agreed = [
    [0, 50],
    [30, 0],
  ];
  const gasOf = ({ consumption }) => consumption.map((gas) => gas.map(Math.round));
  expect(gasOf(scheduleWithin(day, offer, prices))).not.toEqual(agreed);
  expect(gasOf(scheduleWithin(day, offer, prices, agreed))).toEqual(agreed);
});
