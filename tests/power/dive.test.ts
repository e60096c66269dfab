import { expect, test } from "vitest";
import { Model } from "../../lib/solver/model.js";
import { withSolver } from "../../lib/solver/solver.js";
import { readPowerCase } from "../../services/eno/case/read.js";
import { solveDispatch, solveRelaxed } from "../../services/eno/model/dispatch.js";
import { dive } from "../../services/eno/model/dive.js";
import { effortFor } from "../../services/eno/model/effort.js";
import { sharesOf } from "../../services/eno/model/neighbourhood.js";
import { addPowerProblem } from "../../services/eno/model/problem.js";
import { scheduleDay } from "../../services/eno/model/schedule.js";
import { improveByWindows, PASSES } from "../../services/eno/model/windows.js";
import { writeGeneratedCase } from "../../toolkit/generate/generate.js";
import { scratch } from "../support/folders.js";
import { dayOf } from "./support.js";

/** A day just large enough for a dive. Its lines have no limits, so that a small gap is quick to prove. */
function largeDay(settings) {
  const folder = scratch();
  writeGeneratedCase(folder, { buses: 140 });
  const power = readPowerCase(folder);
  for (const line of power.lines) line.limit = Infinity;
  const day = { ...dayOf([], [], { settings }), power, states: power.units.map(({ initial }) => initial) };
  expect(effortFor(day)).toMatchObject({ dives: true, byPrices: false });
  return day;
}

test.each([false, true])(
  "a dive ends at a commitment that can be dispatched (out of time: %s)",
  (outOfTime) => {
    const problem = addPowerProblem(new Model(), largeDay(), {});
    const undecided = (solution) =>
      problem.units.flatMap(({ on }) => on).filter((on) => Math.abs(solution.value(on) - 0.5) < 0.4999);
    withSolver(problem.model, (solver) => {
      expect(undecided(solveRelaxed(problem, solver, 1))).not.toEqual([]);
      const rounded = dive(problem, solver, 100, () => outOfTime);
      expect(undecided(rounded)).toEqual([]);
      const curveError = solveDispatch(problem, solver, rounded).objective / rounded.objective - 1;
      expect(Math.abs(curveError)).toBeLessThan(effortFor(problem.day).firstGap / 2);
    });
  },
);

test("a gap under the default is proven from the same first tangents, at no higher cost", () => {
  const days = [largeDay(), largeDay({ gap: 5e-4 })];
  const [rows, tightRows] = days.map((day) => addPowerProblem(new Model(), day, {}).model.rows.lower.length);
  expect(tightRows).toBe(rows);
  const [usual, tight] = days.map((day) => scheduleDay(day));
  expect(usual.gap).toBeGreaterThan(5e-4);
  expect(tight.gap).toBeLessThanOrEqual(5e-4);
  expect(tight.totals.electricityCost).toBeLessThanOrEqual(usual.totals.electricityCost);
});

test("windows mend a hasty dive, and a dive from that commitment keeps it", () => {
  const problem = addPowerProblem(new Model(), largeDay(), {});
  withSolver(problem.model, (solver) => {
    const root = solveRelaxed(problem, solver, 1);
    const hasty = dive(problem, solver, 100, () => true);
    const improved = improveByWindows(problem, hasty, {
      relaxed: { bound: root.objective, shares: sharesOf(problem.units, root) },
      ...{ passes: PASSES.afterDive.slice(0, 1), goodEnough: 0, negligible: 100, outOfTime: () => false },
    });
    expect(improved.objective).toBeLessThan(hasty.objective - 100);
    const commitmentIn = (solution) =>
      sharesOf(problem.units, solution).map((on) => on.map((share) => share > 0.5));
    const start = commitmentIn(improved);
    const again = dive(problem, solver, 100, () => false, start);
    expect(commitmentIn(again)).toEqual(start);
    expect(again.objective).toBeLessThanOrEqual(improved.objective + 0.01);
  });
});
