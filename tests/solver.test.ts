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
