import { expect, test } from "vitest";
import { range, total } from "../../lib/numbers.js";
import { runData } from "../../lib/report/run-data.js";
import { Model } from "../../lib/solver/model.js";
import { readPowerCase } from "../../services/eno/case/read.js";
import { searchPrices } from "../../services/eno/model/prices/price-search.js";
import { addPowerProblem } from "../../services/eno/model/problem.js";
import { scheduleDay } from "../../services/eno/model/schedule.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { locateCase } from "../../toolkit/case/locate.js";
import { solvePowerAlone } from "../../toolkit/days/power-alone.js";
import { networkOf } from "../../toolkit/report/network.js";
import { insightInto } from "../../toolkit/report/shedding/explain.js";
import { verifyResult } from "../../toolkit/verify/verify.js";
import { solveInProcess } from "../support/in-process.js";
import { caseOf, WINDY } from "../support/small-case.js";
import { cheapestSecure, randomGrid } from "./oracle/secure-grid.js";
import { column, dayOf, line, linear, unit } from "./support.js";

const GRIDS = Number(process.env.GRIDPIPE_RANDOM_GRIDS ?? 40);

/** Solves with or without security, and audits the result as a secure one. */
function audited({ power, settings }, n1 = true) {
  const result = solvePowerAlone(power, { ...settings, n1 });
  result.summary.settings.n1 = true;
  return { result, cost: result.summary.electricityCost, ...verifyResult(result, { power }) };
}

test("random grids have the cost and prices of an LP with every outage written out", () => {
  let dearer = 0;
  for (const seed of range(GRIDS)) {
    const check = (value) => expect.soft(value, `seed ${seed + 1}`);
    const day = randomGrid(seed + 1);
    const { power } = day;
    const costs = range(power.contract.periodsPerDay).map((t) => cheapestSecure(power, t));
    if (total(costs) === Infinity) {
      check(() => scheduleDay(day)).toThrow(/has no power schedule: in period/);
      continue;
    }
    const { result, cost, violations } = audited(day);
    check(cost).toBeCloseTo(total(costs), 1);
    check(violations).toEqual([]);

    const rows = result.tables[0]["power/buses"];
    const { id, period, price } = rows[seed % rows.length];
    const slope = (step) => (cheapestSecure(power, period - 1, { [id]: step }) - costs[period - 1]) / step;
    check(price).toBeGreaterThan(slope(-0.1) - 0.01);
    check(price).toBeLessThan(slope(0.1) + 0.01);

    const priced = searchPrices(addPowerProblem(new Model(), day), 1e-6, () => false);
    check(priced.bound / cost).toBeCloseTo(1, 4);

    const insecure = audited(day, false);
    if (insecure.cost > cost - 0.1) continue;
    dearer++;
    check([...new Set(insecure.violations.map(({ rule }) => rule))]).toEqual(["n-1"]);
  }
  expect(dearer).toBeGreaterThan(GRIDS / 3);
});

/** 100 MW of load at `a`, with cheap power at `b`. */
function twoTowns(lines, cheap = {}) {
  const units = [unit("cheap", { bus: "b", ...cheap }), unit("dear", { curve: linear(50) })];
  return dayOf([100, 100], units, { buses: ["a", "b", "c"], lines, settings: { n1: true } });
}

const PAIR = [
  line("big", "b", "a", { limit: 90 }),
  line("small", "b", "a", { limit: 50, emergencyLimit: 60 }),
  line("spur", "a", "c"),
];

test("the notes and the report name the pair that binds, and the outage that is skipped", () => {
  const day = twoTowns(PAIR);
  const { result, cost, notes } = audited(day);
  expect(cost).toBeCloseTo(2 * (60 * 10 + 40 * 50), 4);
  expect(result.summary.days[0].notes).toEqual([
    "N-1 skips the lines whose loss would split an island: spur.",
    "These emergency limits bind: line small if line big is lost.",
  ]);
  expect(notes.join()).toMatch(/would split an island: spur\./);
  const network = networkOf(day);
  expect(runData(result, network, undefined, insightInto(result, day.power, network)).bottlenecks).toEqual([
    { table: "power/lines", id: "small", lost: "big", hours: 2, first: { day: 1, from: 1, to: 2 } },
  ]);
  expect(audited(day, false).violations[1]).toMatchObject({
    id: "small",
    message: "The flow after the loss of line big is 100, above its limit of 60.",
  });
});

test("a day that only an outage rules out is explained by that outage", () => {
  expect(() => scheduleDay(twoTowns(PAIR, { minOutput: 80, mustRun: true }))).toThrow(
    /20 MW cannot be balanced.*line small \(emergency_limit if line big is lost, 60 MW\)/,
  );
});

test.each([
  ["parallel ties", [0, 0].map((reactance, i) => line(`T${i}`, "b", "a", { reactance, limit: 70 }))],
  [
    "a capacitor that cancels its line",
    [line("L", "b", "c"), line("C", "c", "a", { reactance: -0.1 }), line("M", "b", "a", { limit: 70 })],
  ],
])("%s: one path must carry it all", (_, lines) => {
  const day = twoTowns(lines);
  expect(column(scheduleDay(day), "units", "output", "cheap")).toEqual([70, 70]);
  expect(audited(day).violations).toEqual([]);
  expect(audited(day, false).passed).toBe(false);
});

test("a case lists its outages by the ids of its lines", () => {
  const files = {
    ...WINDY,
    "power/buses.csv": "id\na\nb",
    "power/lines.csv": "id,from,to,reactance,limit,emergency_limit\nL1,a,b,0.1,50,\nL2,a,b,0.1,50,60",
  };
  const read = (ids) => readPowerCase(caseOf({ ...files, "power/contingencies.csv": `id\n${ids}` }));
  expect(read("L2")).toMatchObject({ contingencies: [{ id: "L2" }], lines: [{}, { emergencyLimit: 60 }] });
  expect(() => read("L3")).toThrow(/lines.csv has no id "L3"/);
});

test("congested six-bus costs its reference with N-1", async () => {
  const folder = locateCase("six-bus");
  const halves = { gas: readGasCase(folder, "congested"), power: readPowerCase(folder) };
  const result = await solveInProcess(halves, { method: "joint", n1: true });
  expect(Math.abs(result.summary.electricityCost / 815_367 - 1)).toBeLessThan(0.001);
  expect(verifyResult(result, halves).violations).toEqual([]);
});
