import { explainingNoAnswer, NoAnswer, unlessNoAnswer } from "../../../lib/errors.js";
import { branchAndBound } from "../../../lib/solver/branch-and-bound.js";
import { ClaimedBounds } from "../../../lib/solver/claimed-bounds.js";
import { NO_PRESOLVE } from "../../../lib/solver/safeguards.js";
import type { Solution } from "../../../lib/solver/solution.js";
import { type Solver, withSolver } from "../../../lib/solver/solver.js";
import { refine, solveDispatch, solveRelaxed } from "./dispatch.js";
import { dive } from "./dive.js";
import { type Effort, effortFor, type Stops, TUNING } from "./effort.js";
import { meetingFinalLevels } from "./final-levels.js";
import {
  type Relaxation,
  type Settled,
  settledDecisions,
  settledOutputs,
  sharesOf,
} from "./neighbourhood.js";
import { searchPrices } from "./prices/price-search.js";
import type { PowerProblem } from "./problem.js";
import { improveByWindows, PASSES, type WindowSearch } from "./windows.js";

export interface Commitment {
  /** A dispatch on the true curves, with the binaries fixed, so it has duals. */
  solution: Solution;
  /** No schedule has a lower objective. */
  bound: number;
  gap: number;
  /** Whether a solver claimed a bound above this cost. `bound` and `gap` do without that claim. */
  refuted?: boolean;
  /** Whether the stores' final levels had to give way. Bounds that were proven with them in force no longer hold. */
  eased?: boolean;
}

export interface CommitmentOptions {
  /** Promises that the model holds nothing but the problem, so that its units can be planned one by one. */
  alone?: boolean;
  /** Takes the place of the stops that the day's size gives, unless the user has set a gap or a time. */
  stops?: Stops;
  /** `[unit][t]`: the commitment of a like day, such as the last round's. It is tried before a dive. */
  start?: boolean[][];
  /** Lets the stores end at any level. */
  anyFinalLevels?: boolean;
}

/** Past this gap a schedule has some long run wrong, which only a search of the whole day's doubts can mend. */
const FAR = 0.015;
/** A line this full in the relaxation is likely to bind in some schedule. */
const NEARLY_FULL = 0.9;
/** Searches of the whole model. Each after the first has the lines and tangents that the last one broke. */
const MAX_SEARCHES = 6;
/** A search's first LP takes fewer simplex iterations than this for each row. They do not count as work. */
const FIRST_LP = 0.2;

const ADVICE =
  "Look for numbers far from their neighbours' size: a reactance near 0, a huge limit or cost, or a wrong unit.";

/** Closes the gap from both sides: a quick search that suits the day first, then HiGHS on all of it. */
class Search {
  private best?: Solution;
  private readonly claims = new ClaimedBounds();
  private readonly effort: Effort;
  private readonly deadline: number;
  private readonly outOfTime = () => this.secondsLeft === 0;

  constructor(
    private readonly problem: PowerProblem,
    private readonly solver: Solver,
    private readonly options: CommitmentOptions,
  ) {
    this.effort = effortFor(problem.day, options.stops);
    this.deadline = performance.now() + 1000 * (problem.day.settings.timeLimit ?? Infinity);
  }

  run(): Commitment | undefined {
    const { problem, effort } = this;
    const priced =
      this.options.alone && effort.byPrices
        ? searchPrices(problem, effort.gap / 5, this.outOfTime)
        : undefined;
    const relaxed = priced ?? this.relax(effort.firstGap);
    if (!relaxed) return undefined;
    this.claims.add(relaxed.bound);
    if (priced) this.searchFromPrices(priced);
    else if (effort.dives) this.searchByDive(relaxed);
    else unlessNoAnswer(() => this.searchTree());
    for (const margin of effort.margins)
      if (!this.finished && (this.gap > FAR || !effort.dives)) this.searchNear(relaxed, margin);
    for (let round = 0; !this.finished && (round < MAX_SEARCHES || !this.best); round++) {
      if (this.gap <= (effort.settleFor ?? 0)) break;
      if (!(this.best ? unlessNoAnswer(() => this.searchAll()) : this.searchAll())) break;
    }
    return this.best && this.conclude(this.best);
  }

  private conclude(solution: Solution): Commitment {
    if (this.bound === -Infinity) this.claims.add(this.relax()?.bound ?? Infinity);
    if (this.bound === -Infinity) throw new NoAnswer("every bound was above a known cost");
    return {
      solution,
      bound: this.bound,
      gap: this.gap,
      refuted: this.claims.anyRefutedBy(solution.objective),
    };
  }

  private get bound(): number {
    return this.claims.under(this.best?.objective);
  }

  private get gap(): number {
    return this.best ? this.claims.gapOf(this.best.objective) : Infinity;
  }

  private get finished(): boolean {
    return this.best !== undefined && (this.gap <= this.effort.gap || this.outOfTime());
  }

  private get goodEnough(): number {
    const { bound } = this;
    return bound === -Infinity ? bound : bound + 0.9 * this.effort.gap * Math.abs(bound);
  }

  /** A change of cost that is not worth another LP. */
  private get negligible(): number {
    return (this.effort.firstGap / 100) * Math.abs(this.bound);
  }

  private get secondsLeft(): number {
    return Math.max(0, this.deadline - performance.now()) / 1000;
  }

  /** Solves the linear relaxation, and adds the limits of the lines that it nearly fills. */
  private relax(gap = this.effort.gap): Relaxation | undefined {
    const solution = solveRelaxed(this.problem, this.solver, gap / 2, NO_PRESOLVE);
    if (!solution) return undefined;
    for (const network of this.problem.networks) network.refine(solution, NEARLY_FULL);
    return { bound: solution.objective, shares: sharesOf(this.problem.units, solution) };
  }

  private searchFromPrices(priced: Relaxation): void {
    this.searchNear(priced, 0, settledOutputs(this.problem.units, priced));
    if (!this.finished) unlessNoAnswer(() => this.improve(this.best, priced, PASSES.afterPrices));
  }

  private searchByDive(relaxed: Relaxation): void {
    const { problem, solver, effort } = this;
    const diveFrom = (start?: boolean[][]) => dive(problem, solver, this.negligible, this.outOfTime, start);
    unlessNoAnswer(() => {
      const known = this.options.start && diveFrom(this.options.start);
      const near = known && known.objective <= this.goodEnough + (this.goodEnough - this.bound) / 2;
      const dived = near ? undefined : diveFrom();
      this.improve(
        known && known.objective < (dived?.objective ?? Infinity) ? known : dived,
        relaxed,
        PASSES.afterDive,
      );
    });
    if (effort.gap < effort.firstGap && !this.finished) this.claims.add(this.relax()?.bound ?? -Infinity);
  }

  private improve(schedule: Solution | undefined, relaxed: Relaxation, passes: WindowSearch["passes"]): void {
    if (!schedule) return;
    const { problem, goodEnough, negligible, outOfTime } = this;
    const improved = improveByWindows(problem, schedule, {
      relaxed,
      passes,
      goodEnough,
      negligible,
      outOfTime,
    });
    this.keep(improved);
    if (!this.best && improved !== schedule) this.keep(schedule);
  }

  /** A day that this finds infeasible is left to HiGHS to confirm. */
  private searchTree(): void {
    const { problem, solver, effort, outOfTime } = this;
    if (!effort.treeLps) return;
    const { best, bound } = branchAndBound(problem.model, solver, {
      tolerance: (effort.gap / 10) * Math.abs(this.bound),
      lps: effort.treeLps,
      outOfTime,
      cutsOff: (point) => refine(problem, point, effort.gap / 10),
    });
    if (best) this.claims.add(bound);
    this.keep(best);
  }

  /** Keeps what the relaxation and the best schedule agree on, and searches the rest. This proves no bound. */
  private searchNear({ shares }: Relaxation, margin: number, outputs: Settled = []): void {
    const { model, units, day } = this.problem;
    const guides = this.best ? [shares, sharesOf(units, this.best)] : [shares];
    const search = () => {
      for (const [variable, value] of [...settledDecisions(units, guides, margin), ...outputs]) {
        model.fix(variable, value);
      }
      // A price search leaves this model without line limits.
      if (outputs.length > 0 && day.power.lines.length > 0) this.relax();
      return this.branch(this.effort.gap / 2, this.effort.workNear, true);
    };
    unlessNoAnswer(() => this.keep(model.keepingBounds(search)));
  }

  /** Says whether another search could do better. */
  private searchAll(): boolean {
    const { gap, work } = this.effort;
    // The rest of the gap is left for the distance between the tangents and the curves.
    const found = this.branch(0.8 * gap, work);
    this.claims.add(found?.bound ?? Infinity);
    if (!found) return false;
    const rows = this.problem.model.rows.lower.length;
    refine(this.problem, found, gap / 10);
    const refined = this.problem.model.rows.lower.length > rows;
    const unenforced = this.problem.oneWays.filter(({ enforced }) => !enforced);
    this.keep(found);
    const outdated = refined || unenforced.some(({ enforced }) => enforced);
    const workRanOut = found.status === "limit" && found.objective > this.goodEnough;
    return this.best ? outdated && !workRanOut : this.problem.model.rows.lower.length > rows;
  }

  private branch(gap: number, work = Infinity, heuristic = false): Solution | undefined {
    const tuning = { ...TUNING, objective_target: this.goodEnough };
    const workLimit = work + FIRST_LP * this.problem.model.rows.lower.length;
    return this.solver.solve({
      gap,
      workLimit,
      timeLimit: this.secondsLeft,
      start: this.best,
      heuristic,
      tuning,
    });
  }

  private keep(commitment: Solution | undefined): void {
    const dispatch = commitment && solveDispatch(this.problem, this.solver, commitment);
    if (dispatch && dispatch.objective < (this.best?.objective ?? Infinity)) this.best = dispatch;
  }
}

/** Solves the whole model that holds `problem`, and leaves its binaries free. `undefined` means infeasible. */
export function solveCommitment(
  problem: PowerProblem,
  options: CommitmentOptions = {},
): Commitment | undefined {
  const { model, finalShortfall } = problem;
  const search = (eased: boolean) => {
    // A price search builds a model of its own, in which the final levels are in force.
    const alone = options.alone && !eased;
    const run = (solver: Solver) => new Search(problem, solver, { ...options, alone }).run();
    const found = withSolver(model, run, effortFor(problem.day).lpTuning);
    return found && eased ? { ...found, eased } : found;
  };
  return explainingNoAnswer(`Day ${problem.day.day}, power side`, ADVICE, () => {
    if (!(options.anyFinalLevels && finalShortfall)) return meetingFinalLevels(problem, search);
    model.bound(finalShortfall, 0, Infinity);
    return search(true);
  });
}
