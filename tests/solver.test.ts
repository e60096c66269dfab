import { expect, test } from "vitest";
import { sum, times } from "../lib/solver/expression.js";
import { Model } from "../lib/solver/model.js";
import { solve, withSolver } from "../lib/solver/solver.js";

test("a held model picks up new rows and bounds, and gives duals once its binaries are fixed", () => {
  const model = new Model();
  const [cheap, dear, on] = [model.variable(), model.variable(), model.binary()];
  model.atMost(cheap, times(8, on));
  const balance = model.equal(sum(cheap, dear), 4);
  model.minimise(sum(cheap, times(3, dear), times(6, on), 1));
  withSolver(model, (solver) => {
    expect(solver.solve({ relax: true })?.objective).toBeCloseTo(8);
    expect(solver.solve()?.objective).toBeCloseTo(11);
    model.fix(on, 1);
    model.atMost(cheap, 3);
    expect(solver.solve()?.dual(balance)).toBeCloseTo(3);
    model.fix(dear, 0);
    expect(solver.solve()).toBeUndefined();
  });
});

test("an unbounded model is an error, not an answer", () => {
  const model = new Model();
  model.minimise(times(-1, model.variable()));
  expect(() => solve(model)).toThrow(/no usable answer/);
});

test("a model with no variables keeps its constant and its rows", () => {
  const model = new Model();
  model.minimise(7);
  const row = model.atMost(1, 2);
  expect(solve(model)).toMatchObject({ objective: 7, bound: 7 });
  expect(solve(model)?.dual(row)).toBe(0);
  model.atLeast(1, 2);
  expect(solve(model)).toBeUndefined();
});

/** Some of these weights add up to the target exactly, which no rounding of the relaxation finds. */
function subsetSum() {
  const model = new Model();
  const weights = [7919, 6007, 5003, 4409, 3571, 2741, 1993, 1223, 8737, 9311, 6679, 5521];
  const picked = sum(weights.map((weight) => times(weight, model.binary())));
  model.equal(picked, 7919 + 4409 + 1223 + 5521);
  return { model, picked };
}

test("a limit on nodes that is reached before any point still ends in one", () => {
  const { model, picked } = subsetSum();
  expect(solve(model, { tuning: { mip_max_nodes: 0 } })?.value(picked)).toBeCloseTo(19_072);
});

test("a search for a good point alone claims no bound", () => {
  expect(solve(subsetSum().model, { heuristic: true })).toMatchObject({ status: "limit", bound: -Infinity });
});

test("an LP on which the simplex method gives up is solved in another way", () => {
  const model = new Model();
  const [x, y, z] = [model.variable(), model.variable(), model.variable()];
  model.atLeast(sum(x, y), 2);
  model.atLeast(sum(y, z), 2);
  model.atLeast(sum(x, z), 2);
  model.minimise(sum(x, y, z));
  const tuning = { simplex_iteration_limit: 0, presolve: "off" };
  expect(solve(model, { tuning })?.objective).toBeCloseTo(3);
});

test("an option holds for its own solve only", () => {
  const model = new Model();
  const [x, y] = [model.variable(), model.variable()];
  const row = model.atLeast(sum(x, y), 4);
  model.atLeast(sum(x, times(3, y)), 6);
  model.minimise(sum(x, times(2, y)));
  withSolver(model, (solver) => {
    const loose = { presolve: "off", primal_feasibility_tolerance: 1e-2 };
    expect(solver.solve({ tuning: loose })?.objective).toBeCloseTo(5, 6);
    model.boundRow(row, 6.001, Infinity);
    model.bound(x, 0, 6);
    model.fix(y, 0);
    expect(solver.solve({ tuning: loose })).toBeDefined();
    expect(solver.solve({ tuning: { presolve: "off" } })).toBeUndefined();
  });
});
