import type { Solution } from "../../../lib/solver/solution.js";
import type { Solver } from "../../../lib/solver/solver.js";
import { solveRelaxed } from "./dispatch.js";
import { WHOLE } from "./neighbourhood.js";
import type { PowerProblem } from "./problem.js";

/** A dive adds the line limits that it breaks, and leaves the curves to the dispatch that follows. */
const ANY_CURVE_ERROR = 1;

/**
 * Rounds the relaxation one decision at a time, the most nearly on first. A unit goes on if that costs less than
 * `negligibleCost`, or less than off does. Once `outOfTime`, all go on at once. It is `undefined` at a dead end.
 */
export function dive(
  problem: PowerProblem,
  solver: Solver,
  negligibleCost: number,
  outOfTime: () => boolean,
): Solution | undefined {
  const { model, units } = problem;
  const decisions = units.flatMap(({ on }) => on);
  const solve = () => solveRelaxed(problem, solver, ANY_CURVE_ERROR);
  return model.keepingBounds(() => {
    let solution = solve();
    while (solution) {
      const last: Solution = solution;
      const open = decisions.filter((on) => last.value(on) > WHOLE && last.value(on) < 1 - WHOLE);
      if (open.length === 0) break;
      const next = open.reduce((a, b) => (last.value(b) > last.value(a) ? b : a));
      const late = outOfTime();
      for (const on of late ? open : [next]) model.fix(on, 1);
      solution = solve();
      if (late || (solution && solution.objective - last.objective < negligibleCost)) continue;
      model.fix(next, 0);
      const off = solve();
      if (off && off.objective < (solution?.objective ?? Infinity)) solution = off;
      else model.fix(next, 1);
    }
    return solution;
  });
}
