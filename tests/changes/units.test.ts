import { expect, test } from "vitest";
import { range } from "../../lib/numbers.js";
import { joinReports, resultOf } from "../../lib/run/summary.js";
import { sum, times } from "../../lib/solver/expression.js";
import { Model } from "../../lib/solver/model.js";
import { solve } from "../../lib/solver/solver.js";
import { TUNING } from "../../services/eno/model/effort.js";
import { searchPrices } from "../../services/eno/model/prices/price-search.js";
import { UnitPlanner } from "../../services/eno/model/prices/unit-planner.js";
import { addPowerProblem } from "../../services/eno/model/problem.js";
import { scheduleDay } from "../../services/eno/model/schedule.js";
import { powerReport } from "../../services/eno/server/day.js";
import { solvePowerAlone } from "../../toolkit/days/power-alone.js";
import { Random } from "../../toolkit/generate/random.js";
import { verifyResult } from "../../toolkit/verify/verify.js";
import { cheapestDay, patternsOf } from "../power/oracle/enumerate.js";
import { randomDayWithChanges } from "../power/oracle/random-day.js";
import { column, dayOf, linear, unit } from "../power/support.js";

const DAYS = Number(process.env.GRIDPIPE_RANDOM_DAYS ?? 140);
const CENT = 0.01;

/** Checks one day against the oracle and the verifier, and says what kind of day it was. */
function compare(seed) {
  const { day, limits, demand } = randomDayWithChanges(seed);
  const { power } = day;
  const check = (value) => expect.soft(value, `seed ${seed}`);
  const patterns = patternsOf(power, limits);
  const trips = patterns.some(({ length }) => length === 0);
  const best = trips ? undefined : cheapestDay(power, demand, patterns);
  let schedule;
  try {
    schedule = scheduleDay(day, { limits, shared: [] });
  } catch (error) {
    // A unit that is held on may give more than the load takes, or none may be left to hold the reserve.
    check(error.message).toMatch(/has no power schedule: in period \d, (.* cannot be balanced|reserve is)/);
    check(best ?? Infinity).toBe(Infinity);
    return "infeasible";
  }
  const { totals, gap, tables } = schedule;
  const report = joinReports(1, [powerReport(schedule, { exchanges: 0, bytesExchanged: 0 })]);
  check(verifyResult(resultOf(power.contract, day.settings, [report]), { power }).violations).toEqual([]);
  const tripped = tables["power/units"].filter((row) => row.tripped);
  if (!trips && tripped.length > 0) {
    // The oracle may start a unit early to spare it a trip. The model asks for no start before must-run does.
    for (const { id, period } of tripped) {
      const { byPeriod } = power.units.find((each) => each.id === id);
      check(byPeriod.slice(1, period).some(({ mustRun }, t) => mustRun && !byPeriod[t].mustRun)).toBe(true);
    }
    check(totals.electricityCost * (1 - gap)).toBeLessThan(best + CENT);
    return "tripped";
  }
  check(tripped.length > 0).toBe(trips);
  if (trips) return "tripped";
  check(totals.electricityCost).toBeGreaterThan(best - CENT);
  check(totals.electricityCost * (1 - gap)).toBeLessThan(best + CENT);
  check(gap).toBeLessThanOrEqual(1e-4);
  const priced = searchPrices(addPowerProblem(new Model(), day, { limits }), 1e-4, () => false);
  if (priced) check(priced.bound).toBeLessThan(best + CENT);
  return "solved";
}

test("random days with changes cost what enumeration finds, and trip only where it finds no way", () => {
  const kinds = range(DAYS).map((index) => compare(index + 1));
  const count = (kind) => kinds.filter((each) => each === kind).length;
  console.log(`${count("solved")} solved, ${count("infeasible")} infeasible, ${count("tripped")} tripped`);
  expect(count("solved") / DAYS).toBeGreaterThan(0.5);
  expect(count("tripped") / DAYS).toBeGreaterThan(0.05);
});

test("a changing unit's best plan is the optimum of its rows, trips included", () => {
  for (const seed of range(DAYS)) {
    const random = new Random(seed);
    const { day, limits, demand } = randomDayWithChanges(seed + 1);
    day.power.units.length = 1;
    day.power.reserves = [{ id: "r", requirement: 1, profile: [1] }];
    day.power.loads = [];
    const prices = {
      energy: demand.map(() => random.whole(-10, 80)),
      reserve: demand.map(() => random.pick([0, 0, 3, 25])),
    };
    const model = new Model();
    const free = () => demand.map(() => model.variable({ min: -Infinity }));
    const relief = { power: [free()], reserve: free() };
    const [variables] = addPowerProblem(model, day, { limits, relief }).units;
    const { output, reserve } = variables;
    for (const t of demand.keys())
      model.addCost(sum(times(-prices.energy[t], output[t]), times(-prices.reserve[t], reserve[t])));
    const plan = new UnitPlanner(variables, 0).bestPlan(prices);
    expect
      .soft(plan?.loss, `seed ${seed}`)
      .toBeCloseTo(solve(model, { gap: 0, tuning: TUNING })?.objective, 2);
  }
});

const during = (from, to, fields) => [
  { from, fields },
  { from: to, fields: {} },
];
const slowUnit = (rules) =>
  unit("G", { minOutput: 20, rampDown: 30, shutdownLimit: 20, initial: { hours: 9, output: 100 }, ...rules });
const backup = unit("dear", { curve: linear(50) });

test("a unit ramps down ahead of an outage that it can see in time", () => {
  const schedule = scheduleDay(
    dayOf([100, 100, 100, 100, 100], [slowUnit({ changes: during(4, 9, { out: true }) }), backup]),
  );
  expect(column(schedule, "units", "output", "G")).toEqual([100, 80, 50, 20, 0]);
  expect(schedule.notes).toEqual([]);
});

test("a derating that its ramp cannot meet runs a unit back, and says so", () => {
  const schedule = scheduleDay(
    dayOf([100, 100], [slowUnit({ changes: during(0, 1, { maxOutput: 40 }) }), backup]),
  );
  expect(column(schedule, "units", "output", "G")).toEqual([40, 100]);
  expect(schedule.notes).toEqual(["Unit G ran back faster than its ramp in period 1, to meet its derating."]);
});

test("an outage overrides must-run, and the rest that follows it may reach into later days", () => {
  const changes = during(1, 2, { out: true });
  const { power, settings } = dayOf([100, 100], [slowUnit({ mustRun: true, minDown: 4, changes }), backup]);
  const result = solvePowerAlone(power, { ...settings, days: 3 });
  const outputs = result.tables.flatMap((tables) => column({ tables }, "units", "output", "G"));
  expect(outputs).toEqual([100, 0, 0, 0, 0, 100]);
  expect(result.summary.days[0].notes.join()).toMatch(/tripped in period 2: its outage overrides/);
  expect(result.summary.days[2].notes).toEqual([
    "Unit G must run in period 1, but rests for its minimum down time.",
  ]);
  expect(verifyResult(result, { power }).violations).toEqual([]);
});
