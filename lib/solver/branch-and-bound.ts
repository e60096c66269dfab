import { total } from "../numbers.js";
import type { Variable } from "./expression.js";
import type { Model } from "./model.js";
import { NO_PRESOLVE } from "./safeguards.js";
import type { Solution } from "./solution.js";
import type { Solver } from "./solver.js";

/** A binary this near to 0 or 1 is whole. */
export const WHOLE = 1e-6;

export function isFractional(value: number): boolean {
  return value > WHOLE && value < 1 - WHOLE;
}

/** What a side that has no point counts for while no cost is known, as a share of the relaxation's. */
const LARGE_RISE = 0.02;

export interface Branching {
  /** The cost of the best point known, if there is one. */
  cost?: number;
  /** A branch is dropped unless it could save more than this. */
  tolerance: number;
  /** The search is given up once it has solved this many LPs or is out of time, at the end of a branch. */
  lps: number;
  outOfTime(): boolean;
  /** Sees each whole point, and says whether it has added rows that the point breaks. */
  cutsOff(point: Solution): boolean;
}

export interface Branched {
  /** Absent where no cheaper point was found. */
  best?: Solution;
  /** No point costs less than this. */
  bound: number;
}

interface Node {
  fixed: [Variable, number][];
  point: Solution;
}

/** What moving a binary down, and up, has added to the cost so far, for each unit of the move. */
type PseudoCosts = [down: number, up: number];

/**
 * Branch and bound with warm LPs and no cuts, for a small model. HiGHS's own search spends longer on its first node
 * than this one on a few hundred.
 */
class Tree {
  private readonly binaries: Variable[];
  private readonly open: Node[] = [];
  private readonly pseudoCosts = new Map<Variable, PseudoCosts>();
  private best?: Solution;
  private lps = 0;

  constructor(
    private readonly model: Model,
    private readonly solver: Solver,
    private readonly branching: Branching,
  ) {
    this.binaries = model.openBinaries().filter(({ column }) => !model.implied.has(column));
  }

  search(): Branched {
    const { open, branching } = this;
    let node = this.solve([]);
    while (node) {
      while (node) node = this.branch(node);
      open.sort((a, b) => b.point.objective - a.point.objective);
      if (this.lowest < this.cutoff && this.lps < branching.lps && !branching.outOfTime()) node = open.pop();
    }
    return { best: this.best, bound: Math.min(this.cutoff, this.lowest) };
  }

  private get lowest(): number {
    return this.open.at(-1)?.point.objective ?? Infinity;
  }

  private get cutoff(): number {
    return (this.best?.objective ?? this.branching.cost ?? Infinity) - this.branching.tolerance;
  }

  private solve(fixed: Node["fixed"]): Node | undefined {
    const { model } = this;
    this.lps++;
    for (const [binary, value] of fixed) model.fix(binary, value);
    const point = this.solver.solve({ relax: true, cutoff: this.cutoff, tuning: NO_PRESOLVE });
    for (const [binary] of fixed) model.bound(binary, 0, 1);
    return point && { fixed, point };
  }

  /** Gives the cheaper side of a node to go on with, and leaves the other open. */
  private branch({ fixed, point }: Node): Node | undefined {
    const fractional = this.binaries.filter((binary) => isFractional(point.value(binary)));
    if (fractional.length === 0) {
      if (this.branching.cutsOff(point)) return this.solve(fixed);
      this.best = point;
      return undefined;
    }
    const binary = this.mostTelling(fractional, point);
    const sides = [1, 0].map((value) => this.solve([...fixed, [binary, value]]));
    const ruledOut = Math.min(this.cutoff - point.objective, LARGE_RISE * Math.abs(point.objective));
    const [up, down] = sides.map((side) => (side ? side.point.objective - point.objective : ruledOut));
    const share = point.value(binary);
    const [oldDown, oldUp] = this.pseudoCosts.get(binary) ?? [down / share, up / (1 - share)];
    this.pseudoCosts.set(binary, [(oldDown + down / share) / 2, (oldUp + up / (1 - share)) / 2]);
    const [cheaper, ...dearer] = sides
      .flatMap((side) => side ?? [])
      .sort((a, b) => a.point.objective - b.point.objective);
    this.open.push(...dearer);
    return cheaper;
  }

  /** The binary that is expected to raise both sides most. One that is untried is taken for an average one. */
  private mostTelling(fractional: Variable[], point: Solution): Variable {
    const known = [...this.pseudoCosts.values()];
    const average = [0, 1].map((side) => total(known.map((each) => each[side])) / known.length || 1);
    const least = this.branching.tolerance / 100;
    const scores = fractional.map((binary) => {
      const [down, up] = this.pseudoCosts.get(binary) ?? average;
      const share = point.value(binary);
      return (least + down * share) * (least + up * (1 - share));
    });
    return fractional[scores.indexOf(Math.max(...scores))];
  }
}

/** `solver` holds `model`. The model's bounds are left as they were. */
export function branchAndBound(model: Model, solver: Solver, branching: Branching): Branched {
  return new Tree(model, solver, branching).search();
}
