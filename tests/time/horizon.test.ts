import { join } from "node:path";
import { expect, test } from "vitest";
import { range } from "../../lib/numbers.js";
import { packageRoot } from "../../lib/package.js";
import { runData } from "../../lib/report/run-data.js";
import { runSettingsSchema } from "../../lib/run/settings.js";
import { horizonOf, hoursIn, periodsIn } from "../../lib/time/horizon.js";
import { readPowerCase } from "../../services/eno/case/read.js";
import { scheduleDay } from "../../services/eno/model/schedule.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { solveGasAlone } from "../../toolkit/days/gas-alone.js";
import { solvePowerAlone } from "../../toolkit/days/power-alone.js";
import { hourlyCosts } from "../../toolkit/report/hourly-costs.js";
import { networkOf } from "../../toolkit/report/network.js";
import { insightInto } from "../../toolkit/report/shedding/explain.js";
import { verifyResult } from "../../toolkit/verify/verify.js";
import { column, dayOf, line, linear, unit } from "../power/support.js";

const SIX_BUS = join(packageRoot, "cases/six-bus");
const twice = (list) => list.flatMap((each) => [each, each]);

/** The same half, with each hour cut in two. */
function inHalfHours(half) {
  const cut = JSON.parse(
    JSON.stringify(half, (_, value) => (value === Infinity ? "no limit" : value)),
    (key, value) => (value === "no limit" ? Infinity : /profile$|tariffOf/i.test(key) ? twice(value) : value),
  );
  const response = cut.demandResponse;
  if (response) response.crossElasticity = twice(response.crossElasticity.map(twice));
  const periodsPerDay = 2 * half.contract.periodsPerDay;
  return { ...cut, contract: { ...half.contract, periodsPerDay, periodMinutes: 30 } };
}

function withHorizon(day, changes) {
  return { ...day, horizon: { ...horizonOf(day.power.contract, day), ...changes } };
}

test("hours survive being counted in five-minute periods", () => {
  const horizon = horizonOf({ periodsPerDay: 288, periodMinutes: 5 }, { day: 1 });
  for (const periods of range(600)) expect(periodsIn(horizon, hoursIn(horizon, periods))).toBe(periods);
  for (const hours of range(200)) expect(hoursIn(horizon, 12 * hours)).toBe(hours);
});

test("in half-hours, energy and money halve, while starts and prices do not", () => {
  const cold = { fuel: "gas", startupCosts: [{ hoursOff: 0, cost: 70 }], initial: { hours: -3, output: 0 } };
  const schedule = scheduleDay(withHorizon(dayOf([40, 60, 120], [unit("G", cold)]), { periodHours: 0.5 }));
  expect(schedule.totals).toMatchObject({ gasBill: 1000, generationCost: 1070, loadShed: 10 });
  expect(column(schedule, "buses", "price")).toEqual([10, 10, 1000]);
  expect(schedule.states).toEqual([{ hours: 1.5, output: 100 }]);
});

test("in half-hours, ramps, minimum times and start-up steps stay in hours", () => {
  const outputs = (demand, rules) => {
    const units = [unit("G", rules), unit("spare", { curve: linear(50) })];
    return column(
      scheduleDay(withHorizon(dayOf(demand, units), { periodHours: 0.5 })),
      "units",
      "output",
      "G",
    );
  };
  expect(outputs([90, 90], { rampUp: 20, minUp: 9, initial: { hours: 1, output: 10 } })).toEqual([20, 30]);
  expect(outputs([9, 9, 9], { minDown: 2, initial: { hours: -1, output: 0 } })).toEqual([0, 0, 9]);
  const dear = { minOutput: 5, curve: linear(99) };
  expect(outputs([9, 9, 9], { ...dear, minUp: 2, initial: { hours: 1 } })).toEqual([5, 5, 0]);
  // The start comes after 1.5 hours off, so it is still warm.
  const startupCosts = [
    { hoursOff: 0, cost: 1 },
    { hoursOff: 2, cost: 1e6 },
  ];
  expect(outputs([0, 9], { minOutput: 5, startupCosts, initial: { hours: -1, output: 0 } })).toEqual([0, 9]);
});

test("look-ahead steers the day, and stays out of its tables, totals and state", () => {
  const slow = unit("slow", { minDown: 8, curve: linear(10, 100) });
  const day = dayOf([50, 0, 50], [slow]);
  const schedule = scheduleDay(withHorizon(day, { dayPeriods: 2 }));
  expect(column(schedule, "units", "on")).toEqual([1, 1]);
  expect(schedule.totals.electricityCost).toBe(700);
  expect(schedule.states).toEqual([{ hours: 26, output: 0 }]);
});

test("a gas case in half-hours has the totals of its hourly twin, and verifies", () => {
  const hourly = readGasCase(SIX_BUS, "congested");
  const gas = inHalfHours(hourly);
  const settings = runSettingsSchema.parse({});
  const [result, twin] = [gas, hourly].map((half) => solveGasAlone(half, settings));
  for (const key of ["delivered", "gasCost", "gasIncome"]) {
    expect(result.summary[key] / twin.summary[key]).toBeCloseTo(1, 9);
  }
  expect(verifyResult(result, { gas }).violations).toEqual([]);
});

test("a power case in half-hours verifies over two days, and not as hours", () => {
  const power = inHalfHours(readPowerCase(SIX_BUS));
  const result = solvePowerAlone(power, runSettingsSchema.parse({ days: 2, demandResponse: true, gap: 0.5 }));
  expect(verifyResult(result, { power }).violations).toEqual([]);
  const asHours = { ...power, contract: { ...power.contract, periodMinutes: 60 } };
  const rules = verifyResult(result, { power: asHours }).violations.map(({ rule }) => rule);
  expect(rules).toEqual(expect.arrayContaining(["totals", "demand-response"]));
});

test("a report of half-hours counts hours, energy and money", () => {
  const lines = [line("L", "b", "a", { limit: 50 })];
  const { power, settings } = dayOf([80, 80, 80], [unit("G", { bus: "b" })], { buses: ["a", "b"], lines });
  power.contract.periodMinutes = 30;
  const result = solvePowerAlone(power, settings);
  const network = networkOf({ power });
  const { bottlenecks, shedding } = runData(result, network, undefined, insightInto(result, power, network));
  expect(bottlenecks).toMatchObject([{ id: "L", hours: 1.5, rent: 1.5 * 50 * 990 }]);
  expect(shedding.shares).toEqual([{ causes: ["lines"], energy: 45 }]);
  expect(hourlyCosts(result, power)).toEqual([[15_250, 15_250, 15_250]]);
});
