import { clamp, total } from "../../../../lib/numbers.js";
import { type Expression, sum, times, type Variable } from "../../../../lib/solver/expression.js";
import { solveInterior } from "../../../../lib/solver/interior/solve.js";
import type { Curves } from "../../../../lib/solver/interior/standard-form.js";
import type { Model } from "../../../../lib/solver/model.js";
import type { Solution } from "../../../../lib/solver/solution.js";
import type { SolveOptions } from "../../../../lib/solver/solver.js";
import type { GasNetwork } from "../network/network.js";
import type { FlowState } from "../solvers/flow-state.js";
import type { FlowAnswer } from "../solvers/sequential-lp.js";
import { Switches } from "../solvers/switches.js";
import type { TrustRegion } from "./trust-region.js";
import { LinearWeymouth } from "./weymouth.js";

/** Residuals, as shares of the largest squared pressure. */
const RESIDUAL = { aim: 2e-8, exact: 2e-7, rough: 1e-4 };
/** Changes in the scaled cost that are not worth another step. */
const STALLED = { exact: 1e-5, rough: 1e-3 };
const PENALTY = { first: 1e4, growth: 100, last: 1e6 };
const STEPS = { free: 25, most: 60, switching: 3 };
/** Once the cost has stalled, each step is at most this share of the last. */
const SHRINKAGE = 0.1;

/** Branching on a whole horizon's switches is slow, so it follows only a dive that breaks eq. 2 or sheds much. */
const BRANCH_LOSS = 30;

/** Each LP of a model with more rows than this takes about as long as a whole interior-point search. */
const ROWS_FOR_INTERIOR = 2500;

export const LP = {
  primal_feasibility_tolerance: 1e-9,
  small_matrix_value: 1e-12,
  presolve: "off",
  // Every step changes the matrix, after which steepest-edge weights would have to be worked out afresh.
  simplex_dual_edge_weight_strategy: 1,
};

export interface HorizonSearchOptions {
  /** Stops as soon as the answer is roughly known. It is then seldom `exact`. */
  rough?: boolean;
  /** Stops after this many LPs, for a search whose cost is about to change. */
  steps?: number;
  keepSwitches?: boolean;
  /** The cost cannot be lower than this, so an answer that reaches it needs no better switches. */
  floor?: number;
  /** The first step's trust region. */
  radius?: number;
  /** More cost, with squares in it. The interior-point method takes those as they are, so it is tried at any size. */
  curved?: { linear: Expression; squares: Curves["squares"]; inPieces(): Expression };
}

export type Solve = (options?: SolveOptions) => Solution | undefined;

/**
 * Finds a local optimum of a whole horizon by a sequence of LPs, each from the last one's basis, or for a large one by
 * an interior-point method. Each search starts where the last one ended.
 * Scale a cost so that a whole `flowScale` of gas for one period is worth 1 to 100.
 */
export class HorizonSearch {
  private readonly laws: LinearWeymouth[];
  private readonly regions: TrustRegion[];
  private readonly slacks: Variable[];
  private readonly switches: Switches;
  private cold: boolean;
  /** Whether the interior-point method is tried before the LPs. `preferInterior` decides. */
  interior = false;

  constructor(
    private readonly model: Model,
    networks: GasNetwork[],
    private readonly solve: Solve,
    start?: FlowState[],
  ) {
    this.cold = start === undefined;
    this.laws = networks.map((network, t) => new LinearWeymouth(model, network, start?.[t]));
    this.regions = this.laws.flatMap(({ regions }) => regions);
    this.slacks = [
      ...this.laws.flatMap(({ slacks }) => slacks),
      ...networks.flatMap(({ breaches }) => breaches),
    ];
    this.switches = new Switches(
      model,
      networks.flatMap(({ choices }) => choices),
      start?.flatMap(({ switches }) => switches),
      BRANCH_LOSS,
    );
  }

  /** Lets a large model with no switches be searched by the interior-point method. It must hold all its own rows. */
  preferInterior(): this {
    this.interior = !this.switches.any && this.model.rows.lower.length > ROWS_FOR_INTERIOR;
    return this;
  }

  /** The interior-point method's answer for a cost with `squares` added, if that method is in use and finds one. */
  fromInside(cost: Expression, squares: Curves["squares"] = []): FlowAnswer | undefined {
    return this.interior ? this.followPath(cost, squares) : undefined;
  }

  private followPath(cost: Expression, squares: Curves["squares"]): FlowAnswer | undefined {
    this.linearise(cost);
    const terms = this.laws.flatMap((law) => law.curve());
    const solution = solveInterior(this.model, { terms, squares }, this.regions);
    if (!solution) return undefined;
    const residual = this.residualOf(solution);
    if (residual > RESIDUAL.exact) return undefined;
    this.moveTo(solution);
    this.cold = false;
    return this.answerOf(solution, residual);
  }

  /** The answer, or `undefined` when the model's linear rows alone are infeasible. */
  minimise(cost: Expression, options: HorizonSearchOptions = {}): FlowAnswer | undefined {
    const { curved } = options;
    if (!curved) return this.fromInside(cost) ?? this.byLps(cost, options);
    const inside = this.switches.any ? undefined : this.followPath(sum(cost, curved.linear), curved.squares);
    return inside ?? this.byLps(sum(cost, curved.inPieces()), options);
  }

  private byLps(cost: Expression, options: HorizonSearchOptions): FlowAnswer | undefined {
    if (this.cold && !this.warmUp(cost)) return undefined;
    let best = this.descend(cost, options);
    if (options.keepSwitches || !this.switches.any) return best;

    const aim = options.rough ? RESIDUAL.rough : RESIDUAL.exact;
    const merit = ({ solution, residual }: FlowAnswer) =>
      solution.value(cost) + (residual > aim ? PENALTY.last * residual : 0);
    for (let round = 0; round < STEPS.switching; round++) {
      if (best && merit(best) <= (options.floor ?? -Infinity) + STALLED.exact) break;
      this.linearise(cost);
      if (!this.switches.improve(this.solve)) break;
      const latest = this.descend(cost, options);
      if (best && (!latest || merit(latest) > merit(best) - STALLED.exact))
        return this.returnTo(best, cost, options);
      best = latest;
    }
    return best;
  }

  /** Leaves the model linearised where the search stands, with `cost` as its objective. */
  linearise(cost: Expression, radius = Infinity): void {
    for (const region of this.regions) region.release(radius);
    this.prepare(cost, PENALTY.first);
  }

  /** One solve where the search stands, for its duals. */
  marginals(cost: Expression): Solution | undefined {
    const inside = this.fromInside(cost);
    if (inside) return inside.solution;
    this.linearise(cost, 1e-2);
    return this.solve();
  }

  /** Leaves the linearised equations with no slack while `use` runs, for an objective of another scale. */
  withoutSlack<T>(use: () => T): T {
    return this.model.keepingBounds(() => {
      for (const slack of this.slacks) this.model.fix(slack, 0);
      return use();
    });
  }

  /** Makes a solution of the same model the place where the next search starts. */
  moveTo(solution: Solution): void {
    for (const region of this.regions) region.advance(solution, false);
  }

  /** Goes back to an earlier answer, and settles next to it. */
  returnTo(answer: FlowAnswer, cost: Expression, options?: HorizonSearchOptions): FlowAnswer {
    this.switches.set(answer.states.flatMap(({ switches }) => switches));
    this.moveTo(answer.solution);
    const again = this.descend(cost, { ...options, radius: 1e-4 });
    return again && (again.exact || !answer.exact) ? again : answer;
  }

  /** Finds first flows with the switches relaxed, and then first switches. */
  private warmUp(cost: Expression): boolean {
    for (let step = 0; step < (this.switches.any ? 3 : 1); step++) {
      this.linearise(cost);
      const solution = this.solve({ relax: true, tuning: this.cold ? { presolve: "on" } : {} });
      if (!solution) return false;
      this.moveTo(solution);
      this.cold = false;
    }
    if (!this.switches.any) return true;
    this.linearise(cost);
    return this.switches.improve(this.solve);
  }

  /** Steps to a local optimum with the switches fixed. Once the cost stalls, the steps shrink until eq. 2 holds. */
  private descend(
    cost: Expression,
    { rough, steps = STEPS.most, radius = Infinity }: HorizonSearchOptions,
  ): FlowAnswer | undefined {
    const { regions } = this;
    const [aim, stall] = rough ? [RESIDUAL.rough, STALLED.rough] : [RESIDUAL.aim, STALLED.exact];
    const release = (to: number) => {
      for (const region of regions) region.release(to);
    };
    let settling = false;
    let penalty = PENALTY.first;
    let last = { merit: Infinity, residual: Infinity };
    release(radius);
    for (let step = 1; ; step++) {
      this.prepare(cost, penalty);
      const solution = this.solve();
      if (!solution) {
        const narrowest = regions.reduce((least, region) => Math.min(least, region.radius), Infinity);
        if (narrowest === Infinity || step >= STEPS.most) return undefined;
        release(narrowest > 1e-2 ? Infinity : 100 * narrowest);
        continue;
      }
      const residual = this.residualOf(solution);
      const slack = total(this.slacks.map((each) => solution.value(each)));
      const merit = solution.value(cost) + penalty * slack;
      const withheld = total(regions.map((region) => region.worth(solution)));
      const stalled = Math.abs(merit - last.merit) < stall * Math.max(1, Math.abs(merit));
      settling ||= stalled || step > STEPS.free;
      const answer = () => this.answerOf(solution, residual);
      for (const region of regions) region.advance(solution, !settling || slack > aim);

      const longest = regions.reduce((most, { step }) => Math.max(most, Math.abs(step)), 0);
      if (residual <= RESIDUAL.exact && longest ** 2 < RESIDUAL.aim / 100) return answer();
      if ((residual <= aim && (withheld < stall || settling)) || step >= steps) return answer();
      if (settling && slack > residual / 10) {
        if (residual <= RESIDUAL.exact) return answer();
        if (withheld > stall * Math.max(1, Math.abs(merit))) release(2 * longest);
        else if (penalty >= PENALTY.last) return answer();
        else penalty *= PENALTY.growth;
      } else if (settling && residual > SHRINKAGE ** 2 * last.residual) {
        // The next step must still have room to mend the error that this one left.
        const radius = clamp(3 * residual, SHRINKAGE * longest, longest / 2);
        for (const region of regions) region.narrow(radius);
      }
      last = { merit, residual };
    }
  }

  private residualOf(solution: Solution): number {
    return Math.max(...this.laws.map((law) => law.residual(solution)));
  }

  private answerOf(solution: Solution, residual: number): FlowAnswer {
    const states = this.laws.map((law) => law.state(solution));
    return { solution, exact: residual <= RESIDUAL.exact, residual, states };
  }

  private prepare(cost: Expression, penalty: number): void {
    for (const law of this.laws) law.linearise(this.cold);
    for (const region of this.regions) region.confine();
    this.model.minimise(sum(cost, times(penalty, sum(this.slacks))));
  }
}
