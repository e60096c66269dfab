import type { Constraint } from "../../../lib/solver/model.js";
import type { Solution } from "../../../lib/solver/solution.js";
import type { Solver } from "../../../lib/solver/solver.js";
import type { PowerProblem } from "./problem.js";

/** How close, as a fraction, a dispatch comes to the true curves. */
const EXACT = 1e-9;
const MAX_CONFINEMENTS = 12;

/** Adds the line limits and tangents that a solution breaks, and says whether there were any. */
export function refine({ networks, curves }: PowerProblem, solution: Solution, tolerance = EXACT): boolean {
  const lines = networks.filter((network) => network.refine(solution, 1));
  const tangents = curves.filter((curve) => curve.refine(solution, Math.max(tolerance, EXACT)));
  return lines.length + tangents.length > 0;
}

/** Solves with binaries relaxed, until no line limit is broken and the curves are met within `tolerance`. */
export function solveRelaxed(problem: PowerProblem, solver: Solver, tolerance = EXACT): Solution | undefined {
  for (;;) {
    const solution = solver.solve({ relax: true });
    if (!solution || !refine(problem, solution, tolerance)) return solution;
  }
}

/**
 * The best dispatch for the binaries of `commitment`, on the true curves and with duals.
 * It is `undefined` where the true curves or the line limits rule that commitment out.
 */
export function solveDispatch(
  problem: PowerProblem,
  solver: Solver,
  commitment: Solution,
): Solution | undefined {
  const { model, curves } = problem;
  return model.keepingBounds(() => {
    for (const binary of model.openBinaries()) model.fix(binary, Math.round(commitment.value(binary)));
    const confinements: Constraint[] = [];
    let solution = solveRelaxed(problem, solver);
    for (let round = 0; solution && round < MAX_CONFINEMENTS; round++) {
      const last = solution;
      const rows = curves.flatMap((curve) => curve.confine(last, EXACT));
      if (rows.length === 0) break;
      confinements.push(...rows);
      solution = solveRelaxed(problem, solver) ?? last;
      if (solution === last) break;
    }
    for (const row of confinements) model.drop(row);
    return solution;
  });
}
