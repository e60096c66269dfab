import type { Solution } from "../../../lib/solver/solution.js";
import { type Solver, withSolver } from "../../../lib/solver/solver.js";
import { refine, solveDispatch, solveRelaxed } from "./dispatch.js";
import { targetGap, workLimit } from "./effort.js";
import type { PowerProblem } from "./problem.js";

export interface Commitment {
  /** A dispatch on the true curves, with the binaries fixed, so it has duals. */
  solution: Solution;
  /** No schedule has a lower objective. */
  bound: number;
  gap: number;
}

const MAX_SEARCHES = 4;

function gapOf({ objective }: Solution, bound: number): number {
  return Math.max(0, objective - bound) / Math.max(1, Math.abs(objective));
}

function search(problem: PowerProblem, solver: Solver): Commitment | undefined {
  const gap = targetGap(problem.day);
  const relaxed = solveRelaxed(problem, solver, gap / 2);
  if (!relaxed) return undefined;
  let bound = relaxed.objective;
  let best: Solution | undefined;
  for (let round = 0; !best || (round < MAX_SEARCHES && gapOf(best, bound) > gap); round++) {
    const { timeLimit } = problem.day.settings;
    const found = solver.solve({ gap: 0.8 * gap, start: best, workLimit: workLimit(problem.day), timeLimit });
    if (!found) break;
    bound = Math.max(bound, found.bound);
    const refined = refine(problem, found, gap / 10);
    const dispatch = solveDispatch(problem, solver, found);
    if (dispatch && dispatch.objective < (best?.objective ?? Infinity)) best = dispatch;
    if (best && (!refined || found.status === "limit")) break;
    if (round > 20) break;
  }
  return best && { solution: best, bound, gap: gapOf(best, bound) };
}

/** Solves the whole model that holds `problem`, and leaves its binaries free. `undefined` means infeasible. */
export function solveCommitment(problem: PowerProblem): Commitment | undefined {
  return withSolver(problem.model, (solver) => search(problem, solver));
}
