import { isFractional } from "../../../lib/solver/branch-and-bound.js";
import type { Variable } from "../../../lib/solver/expression.js";
import type { Solution } from "../../../lib/solver/solution.js";
import type { Solver } from "../../../lib/solver/solver.js";
import { solveRelaxed } from "./dispatch.js";
import type { PowerProblem } from "./problem.js";

/** A dive adds the line limits that it breaks, and leaves the curves to the dispatch that follows. */
const ANY_CURVE_ERROR = 1;
/** A step takes the decisions that are on by at least this share of the most nearly on. */
const BATCH = { usual: 0.6, afterCheapStep: 0.8 };

/**
 * Rounds the relaxation up in steps, the most nearly on first. Steps are smaller after one that cost less than
 * `negligibleCost`, and take all that is left once `outOfTime`. It is `undefined` at a dead end. The
 * decisions in `start`, by unit and period, are taken first, as far as the day leaves a choice.
 */
export function dive(
  problem: PowerProblem,
  solver: Solver,
  negligibleCost: number,
  outOfTime: () => boolean,
  start: boolean[][] = [],
): Solution | undefined {
  const { model, units } = problem;
  const decisions = units.flatMap(({ on }) => on);
  const solve = () => solveRelaxed(problem, solver, ANY_CURVE_ERROR);
  /** Where they cannot all go on, the first half is tried. One that cannot go on alone goes off. */
  const switchOn = (batch: Variable[]): Solution | undefined => {
    for (const on of batch) model.fix(on, 1);
    const solution = solve();
    if (solution) return solution;
    for (const on of batch) model.bound(on, 0, 1);
    if (batch.length > 1) return switchOn(batch.slice(0, Math.floor(batch.length / 2)));
    model.fix(batch[0], 0);
    return solve();
  };
  return model.keepingBounds(() => {
    for (const [unit, periods] of start.entries()) {
      for (const [t, on] of periods.entries()) {
        const { min, max } = model.boundsOf(units[unit].on[t]);
        if (min < max) model.fix(units[unit].on[t], Number(on));
      }
    }
    let solution = solve();
    let share = BATCH.usual;
    while (solution) {
      const last: Solution = solution;
      const open = decisions.filter((on) => isFractional(last.value(on)));
      if (open.length === 0) break;
      open.sort((a, b) => last.value(b) - last.value(a));
      const least = outOfTime() ? 0 : share * last.value(open[0]);
      solution = switchOn(open.filter((on) => last.value(on) >= least));
      const cheap = solution && solution.objective - last.objective < negligibleCost;
      share = cheap ? BATCH.afterCheapStep : BATCH.usual;
    }
    return solution;
  });
}
