import { expect, test } from "vitest";
import { range } from "../lib/numbers.js";
import { minus, sum, times } from "../lib/solver/expression.js";
import { solveInterior } from "../lib/solver/interior/solve.js";
import { Model } from "../lib/solver/model.js";
import { solve } from "../lib/solver/solver.js";
import { Random } from "../toolkit/generate/random.js";

const STRAIGHT = { terms: [], squares: [] };

test.each([1, 2, 3])("random LP %d has the cost and the duals that HiGHS finds", (seed) => {
  const random = new Random(seed);
  const model = new Model();
  const variables = range(90).map(() => model.variable({ min: -1, max: random.between(1, 2) }));
  const weighed = (count: number) =>
    sum(
      random
        .shuffled(variables)
        .slice(0, count)
        .map((each) => times(random.between(-1, 1), each)),
    );
  const rows = range(60).map((row) =>
    row % 2 ? model.atMost(weighed(5), 0.3) : model.equal(weighed(5), 0.1),
  );
  model.minimise(weighed(90));
  const [found, known] = [solveInterior(model, STRAIGHT), solve(model)];
  expect(found.objective).toBeCloseTo(known.objective, 5);
  for (const row of rows) expect(found.dual(row)).toBeCloseTo(known.dual(row), 3);
});

test("a curved row holds itself, on either side of 0", () => {
  const model = new Model();
  const [flow, pressure] = [model.variable({ min: -Infinity }), model.variable({ max: 3 })];
  const row = model.equal(sum(times(4, flow), pressure), 0);
  model.minimise(flow);
  const terms = [flow, pressure].map((variable) => ({ row, variable }));
  const solution = solveInterior(model, { terms, squares: [] });
  expect(solution.value(flow)).toBeCloseTo(-1.5, 7);
  expect(solution.value(pressure)).toBe(3);
  expect(solution.reducedCost(pressure)).toBeCloseTo(-0.5, 4);
});

test("squares share a total by their weights, beside a row that leaves no room", () => {
  const model = new Model();
  const [a, b, c] = range(3).map(() => model.variable({ max: 4 }));
  model.equal(sum(a, b, c), 4);
  model.atMost(c, 0);
  const squares = [a, b].map((variable, index) => ({ variable, weight: 1 + 2 * index }));
  const solution = solveInterior(model, { terms: [], squares });
  expect([a, b, c].map((each) => solution.value(each))).toEqual([
    expect.closeTo(3, 5),
    expect.closeTo(1, 5),
    0,
  ]);
});

test("rows that contradict each other have no answer", () => {
  const model = new Model();
  const [a, b] = [model.variable(), model.variable()];
  model.atLeast(minus(a, b), 1);
  model.atLeast(minus(b, a), 1);
  expect(solveInterior(model, STRAIGHT)).toBeUndefined();
});
