import type { Solution } from "../../../lib/solver/solution.js";
import { type Solver, withSolver } from "../../../lib/solver/solver.js";
import { refine, solveDispatch, solveRelaxed } from "./dispatch.js";
import { type Effort, effortFor, TUNING } from "./effort.js";
import { settledPeriods } from "./neighbourhood.js";
import type { PowerProblem } from "./problem.js";

export interface Commitment {
  /** A dispatch on the true curves, with the binaries fixed, so it has duals. */
  solution: Solution;
  /** No schedule has a lower objective. */
  bound: number;
  gap: number;
}

/** A line this full in the relaxation is likely to bind in some schedule. */
const NEARLY_FULL = 0.9;
/** Searches of the whole model. Each after the first has the lines and tangents that the last one broke. */
const MAX_SEARCHES = 6;

/** Closes the gap from both sides: schedules near the relaxation first, then branch and bound on all of it. */
class Search {
  private best?: Solution;
  private bound = -Infinity;
  private readonly effort: Effort;
  private readonly deadline: number;

  constructor(
    private readonly problem: PowerProblem,
    private readonly solver: Solver,
  ) {
    this.effort = effortFor(problem.day);
    this.deadline = performance.now() + 1000 * (problem.day.settings.timeLimit ?? Infinity);
  }

  run(): Commitment | undefined {
    const relaxed = solveRelaxed(this.problem, this.solver, this.effort.gap / 2);
    if (!relaxed) return undefined;
    this.bound = relaxed.objective;
    for (const network of this.problem.networks) network.refine(relaxed, NEARLY_FULL);
    for (const margin of this.effort.margins) if (!this.finished) this.searchNear(relaxed, margin);
    for (let round = 0; !this.finished && (round < MAX_SEARCHES || !this.best); round++) {
      if (this.gap <= (this.effort.settleFor ?? 0) || !this.searchAll()) break;
    }
    return this.best && { solution: this.best, bound: this.bound, gap: this.gap };
  }

  private get gap(): number {
    if (!this.best) return Infinity;
    return Math.max(0, this.best.objective - this.bound) / Math.max(1, Math.abs(this.best.objective));
  }

  private get finished(): boolean {
    return this.best !== undefined && (this.gap <= this.effort.gap || this.secondsLeft === 0);
  }

  private get goodEnough(): number {
    return this.bound + 0.9 * this.effort.gap * Math.abs(this.bound);
  }

  private get secondsLeft(): number {
    return Math.max(0, this.deadline - performance.now()) / 1000;
  }

  /** Keeps what the relaxation and the best schedule agree on, and searches the rest. This proves no bound. */
  private searchNear(relaxed: Solution, margin: number): void {
    const settled = settledPeriods(this.problem.units, this.best ? [relaxed, this.best] : [relaxed], margin);
    const found = this.problem.model.whileFixed(
      settled,
      (on) => Math.round(relaxed.value(on)),
      () => this.branch(this.effort.gap / 2, this.effort.workNear),
    );
    if (found) this.keep(found);
  }

  /** Says whether another search could do better. */
  private searchAll(): boolean {
    const { gap, work } = this.effort;
    // The rest of the gap is left for the distance between the tangents and the curves.
    const found = this.branch(0.8 * gap, work);
    if (!found) return false;
    this.bound = Math.max(this.bound, found.bound);
    const rows = this.problem.model.rows.lower.length;
    refine(this.problem, found, gap / 10);
    const outdated = this.problem.model.rows.lower.length > rows;
    this.keep(found);
    const workRanOut = found.status === "limit" && found.objective > this.goodEnough;
    return this.best ? outdated && !workRanOut : this.problem.model.rows.lower.length > rows;
  }

  private branch(gap: number, workLimit?: number): Solution | undefined {
    const tuning = { ...TUNING, objective_target: this.goodEnough };
    return this.solver.solve({ gap, workLimit, timeLimit: this.secondsLeft, start: this.best, tuning });
  }

  private keep(commitment: Solution): void {
    const dispatch = solveDispatch(this.problem, this.solver, commitment);
    if (dispatch && dispatch.objective < (this.best?.objective ?? Infinity)) this.best = dispatch;
  }
}

/** Solves the whole model that holds `problem`, and leaves its binaries free. `undefined` means infeasible. */
export function solveCommitment(problem: PowerProblem): Commitment | undefined {
  return withSolver(problem.model, (solver) => new Search(problem, solver).run());
}
