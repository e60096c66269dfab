import fc from "fast-check";
import { expect, test } from "vitest";
import { range } from "../../lib/numbers.js";
import { sum, times } from "../../lib/solver/expression.js";
import { Model } from "../../lib/solver/model.js";
import { solve, withSolver } from "../../lib/solver/solver.js";
import { solveRelaxed } from "../../services/eno/model/dispatch.js";
import { searchPrices } from "../../services/eno/model/prices/price-search.js";
import { UnitPlanner } from "../../services/eno/model/prices/unit-planner.js";
import { addPowerProblem } from "../../services/eno/model/problem.js";
import { scheduleDay } from "../../services/eno/model/schedule.js";
import { richCase, seeds } from "../properties/random-case.js";
import { dayOf, line, linear, unit } from "./support.js";

const PERIODS = 9;
const whole = (min, max) => fc.integer({ min, max });
const hourly = (each) => fc.array(each, { minLength: PERIODS, maxLength: PERIODS });
const limit = (min, max) => fc.oneof(whole(min, max), fc.constant(Infinity));

const anyUnit = fc
  .tuple(
    fc.record({
      minOutput: whole(-20, 30),
      maxOutput: whole(30, 100),
      rampUp: limit(0, 60),
      rampDown: limit(0, 60),
      startupLimit: limit(30, 90),
      shutdownLimit: limit(30, 90),
      minUp: whole(0, 6),
      minDown: whole(0, 4),
      shutdownCost: fc.constantFrom(undefined, 40, 600),
      mustRun: fc.constantFrom(false, false, false, true),
    }),
    fc.tuple(whole(0, 300), whole(1, 20), whole(0, 9), whole(0, 200), whole(0, 400), whole(-4, 4)),
    fc.constantFrom(undefined, 0, 0.4, 1),
  )
  .map(([rules, [idle, slope, bend, hot, extra, hours], level]) => {
    // The point at 10.1 is no corner, and decimals leave the slopes beside it a rounding apart.
    const value = (mw) =>
      idle + (slope + 0.1) * (mw + 20) + bend * (Math.max(0, mw - 25) + Math.max(0, mw - 60));
    const points = [-20, 10.1, 25, 60, 100].map((mw) => ({ output: mw, value: value(mw) }));
    const output =
      level === undefined ? undefined : rules.minOutput + level * (rules.maxOutput - rules.minOutput);
    return unit("G", {
      ...rules,
      fuel: "gas",
      curve: { kind: "piecewise", points },
      startupCosts: [
        { hoursOff: 1, cost: hot },
        { hoursOff: 3, cost: hot + extra },
      ],
      initial: hours > 0 ? { hours, output } : { hours: hours - 1, output: 0 },
    });
  });

test("a unit's best plan is the optimum of its rows, under any prices, gas limits and trips", () => {
  const anyPrices = fc.record({
    energy: hourly(whole(-10, 60)),
    reserve: hourly(fc.constantFrom(0, 0, 3, 25)),
  });
  const anyLimits = hourly(fc.constantFrom(0, 500, 900, ...range(9).map(() => Infinity)));
  const property = fc.property(
    anyUnit,
    anyPrices,
    anyLimits,
    fc.boolean(),
    (g, prices, limits, reserveNeedsGas) => {
      const zeros = range(PERIODS).map(() => 0);
      const day = dayOf(zeros, [g], {
        reserves: [{ id: "r", requirement: 1, profile: [1] }],
        reserveNeedsGas,
      });
      const model = new Model();
      const free = () => zeros.map(() => model.variable({ min: -Infinity }));
      const relief = { power: [free()], reserve: free() };
      const [variables] = addPowerProblem(model, day, { limits: [limits], relief }).units;
      const plan = new UnitPlanner(variables, 0).bestPlan(prices);

      const { on, output, reserve } = variables;
      for (const t of zeros.keys()) {
        model.addCost(sum(times(-prices.energy[t], output[t]), times(-prices.reserve[t], reserve[t])));
      }
      const best = solve(model, { gap: 0 });
      if (!best) return expect(plan).toBeUndefined();
      expect(plan.loss).toBeCloseTo(best.objective, 2);

      for (const t of zeros.keys()) {
        model.fix(on[t], Number(plan.on[t]));
        model.between(plan.output[t] - 1e-6, output[t], plan.output[t] + 1e-6);
        model.between(plan.reserve[t] - 1e-6, reserve[t], plan.reserve[t] + 1e-6);
      }
      expect(solve(model, { gap: 0 }).objective).toBeCloseTo(plan.loss, 2);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 400 });
});

test.each(seeds(12))(
  "seed %i: prices prove a bound between the linear relaxation and the optimum",
  (seed) => {
    const { power } = richCase(seed);
    const states = power.units.map(({ initial }) => initial);
    const day = {
      ...dayOf([], [], { settings: { gap: 1e-6, demandResponse: seed % 2 === 0 } }),
      power,
      states,
    };
    const limits = power.contract.units.map(({ maxGas }, index) =>
      range(power.contract.periodsPerDay).map((t) => maxGas * [1, 0.5, 1, 0.1][(index + t) % 4]),
    );
    const problem = addPowerProblem(new Model(), day, { limits });
    const { bound } = searchPrices(problem, 1e-5, () => false);
    const relaxed = withSolver(problem.model, (solver) => solveRelaxed(problem, solver));
    expect(bound).toBeGreaterThan(relaxed.objective * (1 - 2e-4));
    expect(bound).toBeLessThan(scheduleDay(day, { limits, shared: [] }).totals.electricityCost * (1 + 1e-9));
  },
);

/** Enough units on two buses for a price search. The cheap ones are behind a line. */
function crowdedDay(changes = {}) {
  const units = range(48).map((i) =>
    unit(`G${i}`, {
      bus: i < 16 ? "b" : "a",
      minOutput: 30,
      curve: linear(10 + i, 100 + 7 * (i % 5)),
      minUp: 1 + (i % 4),
      rampUp: 40,
      startupCosts: [{ hoursOff: 0, cost: 200 }],
      initial: { hours: -5 },
    }),
  );
  const demand = range(24).map((t) => 2200 + 900 * Math.sin(t / 4));
  return dayOf(demand, units, {
    buses: ["a", "b"],
    lines: [line("L", "b", "a", { limit: 900 })],
    ...changes,
  });
}

test("a large day with a full line is scheduled within its gap of the linear relaxation", () => {
  const { totals, gap, tables } = scheduleDay(crowdedDay());
  const problem = addPowerProblem(new Model(), crowdedDay(), { angles: true });
  const relaxed = solve(problem.model, { relax: true }).objective;
  expect(Math.max(...tables["power/lines"].map(({ flow }) => flow))).toBeCloseTo(900, 5);
  expect(totals.loadShed).toBe(0);
  expect(gap).toBeLessThan(0.005);
  expect(totals.electricityCost / relaxed).toBeGreaterThan(1);
  expect(totals.electricityCost / relaxed).toBeLessThan(1.005);
});

test("prices account for a unit that draws power", () => {
  const day = crowdedDay({ settings: { gap: 1e-6 } });
  const pump = { bus: "a", minOutput: -200, maxOutput: 0, mustRun: true, curve: linear(500, 100_000) };
  day.power.units[47] = unit("pump", { ...pump, initial: { hours: 5, output: -200 } });
  day.states[47] = day.power.units[47].initial;
  const { bound } = searchPrices(addPowerProblem(new Model(), day, {}), 1e-5, () => false);
  const { model } = addPowerProblem(new Model(), day, { angles: true });
  expect(bound / solve(model, { relax: true }).objective).toBeCloseTo(1, 2);
});

test("a large day that no prices can clear is still explained", () => {
  const day = crowdedDay({ reserves: [{ id: "r", requirement: 9000, profile: [1] }] });
  expect(() => scheduleDay(day)).toThrow(/has no power schedule: in period 1.*reserve/);
});
