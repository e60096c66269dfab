import { clamp, range } from "../../../../lib/numbers.js";
import { type Expression, sum, times } from "../../../../lib/solver/expression.js";
import { NOISE } from "../problems/period-problem.js";
import type { FlowAnswer } from "../solvers/sequential-lp.js";
import type { Draw, HorizonProblem } from "./problem.js";

/** The last gas of a request is worth this much less than the first. Gains smaller than this count as ties. */
const EVENNESS = 1e-3;
/** The parabola is cut into this many pieces around each share, and each pass makes them this much narrower. */
const PIECES = 8;
const PASSES = [1, 4, 16, 64, 256];
/** Lifts the finest differences in slope above the solver's tolerance. */
const MAGNIFY = 10;

/**
 * Among the answers that cost about the least, finds the most even one, over couplings and periods alike: that
 * with the least `Σ weight · request · share²`. Behind one bottleneck this gives equal shares of the requests.
 */
export function shareEvenly(
  problem: HorizonProblem,
  cost: Expression,
  draws: Draw[],
  weightOf: (draw: Draw) => number,
  findCheapest: () => FlowAnswer,
): FlowAnswer {
  const { model } = problem;
  const open = draws.filter(({ taken }) => model.boundsOf(taken).max > NOISE);
  const squares = open.map((draw) => ({
    variable: draw.taken,
    weight: (MAGNIFY * EVENNESS * weightOf(draw)) / draw.request / 2,
  }));
  const even = problem.search.fromInside(times(MAGNIFY, cost), squares);
  if (even) return even;

  // An LP takes the parabola in pieces, around the shares of an answer that costs the least.
  const cheapest = findCheapest();
  if (open.every(({ taken, request }) => cheapest.solution.value(taken) >= request - NOISE)) return cheapest;

  const pieces = open.map(() => range(PIECES + 2).map(() => model.variable()));
  const rows = open.map(({ taken }, index) => model.equal(taken, sum(pieces[index])));
  let answer = cheapest;
  for (const pass of PASSES) {
    const unevenness = open.flatMap((draw, index) => {
      const cuts = cutsAround(answer.solution.value(draw.taken) / draw.request, 1 / PIECES / pass);
      return pieces[index].map((piece, k) => {
        model.bound(piece, 0, (cuts[k + 1] - cuts[k]) * draw.request);
        return times((EVENNESS * weightOf(draw) * (cuts[k] + cuts[k + 1])) / 2, piece);
      });
    });
    const steps = pass === PASSES.at(-1) ? undefined : 2;
    answer = problem.minimise(times(MAGNIFY, sum(cost, unevenness)), {
      steps,
      rough: steps !== undefined,
      keepSwitches: true,
      radius: 0.03,
    });
  }
  for (const row of rows) model.drop(row);
  return answer;
}

/** The ends of the pieces, from 0 to 1. All shares use one grid, so that equal shares have equal slopes. */
function cutsAround(share: number, width: number): number[] {
  const first = clamp(Math.round(share / width) - PIECES / 2, 0, 1 / width - PIECES);
  return [0, ...range(PIECES + 1).map((k) => (first + k) * width), 1];
}
