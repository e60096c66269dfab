import { expect, test } from "vitest";
import { range } from "../lib/numbers.js";
import { branchAndBound } from "../lib/solver/branch-and-bound.js";
import { sum, times } from "../lib/solver/expression.js";
import { Model } from "../lib/solver/model.js";
import { Part } from "../lib/solver/part.js";
import { solve, withSolver } from "../lib/solver/solver.js";
import { stoppingRule } from "../lib/solver/stopping.js";

/** Ten plants with a fixed cost each must meet two needs. The numbers only have to be irregular. */
function plants(seed) {
  const draw = (place) => 1 + Math.floor(9 * (((seed + 1) * Math.sqrt(2 + place) * 7.3) % 1));
  const model = new Model();
  const open = range(10).map(() => model.binary());
  const output = open.map(() => model.variable());
  for (const [plant, on] of open.entries()) {
    model.atMost(output[plant], times(draw(plant), on));
    model.addCost(sum(times(3 * draw(10 + plant), on), times(draw(20 + plant), output[plant])));
  }
  model.atLeast(sum(output), 9.5);
  model.atLeast(sum(output.map((each, plant) => times(draw(30 + plant) / 9, each))), 1);
  return { model, open, output };
}

const search = (model, more) =>
  withSolver(model, (solver) =>
    branchAndBound(model, solver, {
      ...{ tolerance: 1e-6, lps: Infinity, outOfTime: () => false, cutsOff: () => false },
      ...more,
    }),
  );

test("plain branch and bound agrees with HiGHS, and its bound holds when it is cut short", () => {
  const shortOfProof = range(30).filter((seed) => {
    const { model } = plants(seed);
    const { objective } = solve(model, { gap: 0 });
    const [whole, short] = [search(model), search(model, { lps: 1 })];
    expect(whole.best.objective).toBeCloseTo(objective, 5);
    expect(whole.bound).toBeCloseTo(objective, 5);
    expect(short.bound).toBeLessThanOrEqual(objective);
    expect(search(model, { cost: objective }).best).toBeUndefined();
    return short.bound < objective - 0.01;
  });
  expect(shortOfProof.length).toBeGreaterThan(5);
});

test("a point that added rows cut off is not returned", () => {
  const { model, open } = plants(1);
  const first = search(model).best;
  const used = open.find((on) => first.value(on) > 0.5);
  const { best } = search(model, {
    cutsOff: (point) => point.value(used) > 0.5 && Boolean(model.atMost(used, 0)),
  });
  expect(best.value(used)).toBeCloseTo(0);
  expect(best.objective).toBeCloseTo(solve(model, { gap: 0 }).objective);
});

test("a part has the optimum of the whole model with the rest held, in fewer rows", () => {
  for (const seed of range(20)) {
    const { model, open, output } = plants(seed);
    const allOpen = model.keepingBounds(() => {
      for (const on of open) model.fix(on, 1);
      return solve(model);
    });
    const held = [...open.slice(0, 4), output[0]];
    const part = new Part(model, allOpen, ({ column }) => held.every((each) => each.column !== column));
    expect(part.model.rows.lower.length).toBeLessThanOrEqual(model.rows.lower.length - 4);
    model.atMost(sum(open.slice(4)), 5);
    part.catchUp();
    const found = part.inWhole(solve(part.model, { gap: 0 }));
    for (const each of held) model.fix(each, allOpen.value(each));
    expect(found.objective).toBeCloseTo(solve(model, { gap: 0 }).objective, 5);
    expect(found.value(model.objective)).toBeCloseTo(found.objective, 5);
    expect(found.value(sum(open.slice(4)))).toBeLessThan(5.001);
  }
});

test("a search ends at its work limit, and sooner only where it is far off and too slow", () => {
  const endOf = (gapAt, work = 40_000) => {
    const stops = stoppingRule(work, Infinity, 0.001);
    const progress = (iterations) => ({
      iterations,
      seconds: 0,
      best: 100,
      bound: 100 * (1 - gapAt(iterations)),
    });
    return range(60)
      .map((step) => 1000 * step)
      .find((iterations) => stops(progress(iterations)));
  };
  expect(endOf(() => 0.02)).toBe(10_000);
  expect(endOf(() => 0.003)).toBe(40_000);
  expect(endOf((iterations) => 0.02 * (1 - iterations / 42_000))).toBe(40_000);
  expect(endOf(() => 0.02, Infinity)).toBeUndefined();
});
