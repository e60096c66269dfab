import type { Constraint } from "../../../lib/solver/model.js";
import type { Solution } from "../../../lib/solver/solution.js";
import type { SolveOptions, Solver } from "../../../lib/solver/solver.js";
import type { OneWay } from "./constraints/one-way.js";
import { effortFor } from "./effort.js";
import type { PowerProblem } from "./problem.js";

/** How close, as a fraction, a dispatch comes to the true curves. */
const EXACT = 1e-9;
const MAX_CONFINEMENTS = 12;

/** Adds the line limits and tangents that a solution breaks, and says whether there were any. */
export function refine(
  { networks, curves, reserveCurves }: PowerProblem,
  solution: Solution,
  tolerance = EXACT,
): boolean {
  const lines = networks.filter((network) => network.refine(solution, 1));
  const tangents = [...curves, ...reserveCurves].filter((curve) =>
    curve.refine(solution, Math.max(tolerance, EXACT)),
  );
  return lines.length + tangents.length > 0;
}

/** Solves with binaries relaxed, until no line limit is broken and the curves are met within `tolerance`. */
export function solveRelaxed(
  problem: PowerProblem,
  solver: Solver,
  tolerance = EXACT,
  tuning?: SolveOptions["tuning"],
): Solution | undefined {
  for (;;) {
    const solution = solver.solve({ relax: true, tuning });
    if (!solution || !refine(problem, solution, tolerance)) return solution;
  }
}

/**
 * Solves the relaxation, and then keeps each store or DC line that runs both ways at once to the direction of `guide`.
 * Where that costs a part of the gap, the searches that follow must choose those directions themselves.
 */
function solveOneWay(problem: PowerProblem, solver: Solver, guide: Solution): Solution | undefined {
  const free = solveRelaxed(problem, solver);
  const restricted = new Set<OneWay>();
  let solution = free;
  while (solution) {
    const last: Solution = solution;
    const broken = problem.oneWays.filter((oneWay) => oneWay.restrict(last, guide));
    if (broken.length === 0) break;
    for (const oneWay of broken) restricted.add(oneWay);
    solution = solveRelaxed(problem, solver);
  }
  if (free && restricted.size > 0) {
    const negligible =
      Math.max(EXACT, effortFor(problem.day).gap / 20) * Math.max(1, Math.abs(free.objective));
    if (!solution || solution.objective > free.objective + negligible) {
      for (const oneWay of restricted) oneWay.enforce();
    }
  }
  return solution;
}

/**
 * The best dispatch for the binaries of `commitment`, on the true curves and with duals.
 * It is `undefined` where the true curves, the line limits or the stores rule that commitment out.
 */
export function solveDispatch(
  problem: PowerProblem,
  solver: Solver,
  commitment: Solution,
): Solution | undefined {
  const { model, curves, oneWays } = problem;
  return model.keepingBounds(() => {
    for (const binary of model.openBinaries()) model.fix(binary, Math.round(commitment.value(binary)));
    for (const oneWay of oneWays) oneWay.release();
    const confinements: Constraint[] = [];
    let solution = solveOneWay(problem, solver, commitment);
    for (let round = 0; solution && round < MAX_CONFINEMENTS; round++) {
      const last = solution;
      const rows = curves.flatMap((curve) => curve.confine(last, EXACT));
      if (rows.length === 0) break;
      confinements.push(...rows);
      solution = solveOneWay(problem, solver, last) ?? last;
      if (solution === last) break;
    }
    for (const row of confinements) model.drop(row);
    // With its directions whole, a dispatch can start a search.
    return solution?.with(oneWays.flatMap((oneWay) => oneWay.directionsOf(solution)));
  });
}
