import { type Expression, minus, sum, times } from "../../../../lib/solver/expression.js";
import { NOISE, PRIORITY } from "../problems/period-problem.js";
import type { Draw, HorizonProblem } from "./problem.js";

/** A draw that asks for less than its `minGas` says that it can run on that. */
export function leastUsable({ least, request }: Draw): number {
  return Math.min(least, request);
}

/** How far a draw is under some gas. */
export function addLack({ model }: HorizonProblem, { taken }: Draw, gas: number): Expression {
  if (gas <= NOISE) return 0;
  const lack = model.variable();
  model.atLeast(lack, minus(gas, taken));
  return lack;
}

/**
 * Gives each draw its minimum if all fit, and otherwise nothing or at least that. Units are then served whole, in
 * the order of their worth and from the smallest minimum up, so that no period is left with no unit at all.
 * Returns the cost that keeps the served draws at their minimums. The others are bound to 0.
 */
export function keepMinimums(
  problem: HorizonProblem,
  draws: Draw[],
  weightOf: (draw: Draw) => number,
): Expression {
  const claims = draws
    .filter((draw) => leastUsable(draw) > NOISE)
    .sort((a, b) => weightOf(b) - weightOf(a) || a.least - b.least || a.unit - b.unit || a.t - b.t)
    .map((draw, place, { length }) => ({
      draw,
      lack: addLack(problem, draw, leastUsable(draw)),
      urgency: PRIORITY.request * (1 - place / length / 2),
    }));
  if (claims.length === 0) return 0;
  const costOf = (kept: typeof claims) => sum(kept.map(({ lack, urgency }) => times(urgency, lack)));
  const { solution } = problem.minimise(sum(costOf(claims), times(PRIORITY.request, problem.extra)), {
    floor: 0,
  });
  const served = claims.filter(({ lack }) => solution.value(lack) <= NOISE);
  for (const { draw } of claims.filter((claim) => !served.includes(claim))) problem.deny(draw);
  return costOf(served);
}
