import type { Basis } from "highs";
import { NoAnswer } from "../../../../lib/errors.js";
import { type Expression, sum, times } from "../../../../lib/solver/expression.js";
import type { Model } from "../../../../lib/solver/model.js";
import type { Solution } from "../../../../lib/solver/solution.js";
import { type SolveOptions, type Solver, withSolver } from "../../../../lib/solver/solver.js";
import type { GasNetwork } from "../network/network.js";
import { type FlowState, flowState, residualOf } from "./flow-state.js";
import { LinearPipe } from "./linear-pipe.js";
import { Switches } from "./switches.js";

/** Residuals, as shares of the largest squared pressure: the one aimed for, and the most that counts as exact. */
const TARGET = 2e-9;
const EXACT = 2e-7;
const PENALTY = { first: 1e4, growth: 100, last: 1e6 };
const MOVE_COST = { search: 1e-6, restore: 10 };
const STEPS = { free: 30, search: 60, restore: 15, switching: 4 };
/** Once a step changes the cost by less than this, the regions only shrink. */
const STALLED = 3e-6;
/** A pipe with more friction than this shapes the optimum. */
const FRICTION = 1e-4;
const LP = { primal_feasibility_tolerance: 1e-9, small_matrix_value: 1e-12, presolve: "off" };

/** A search from another's flow also starts from its basis, which saves most of the first LP's iterations. */
const BASES = { full: new WeakMap<FlowState, Basis>(), lean: new WeakMap<FlowState, Basis>() };

export interface FlowAnswer {
  solution: Solution;
  /** Whether the solution obeys Weymouth's equation. If not, it is the nearest that was found. */
  exact: boolean;
  residual: number;
  /** By network. */
  states: FlowState[];
}

export interface SearchOptions {
  /** Keeps valves and stations as they are. */
  keepSwitches?: boolean;
  /** The cost cannot be lower than this, so an answer that reaches it needs no better switches. */
  floor?: number;
  /** The first step's trust region. */
  radius?: number;
}

/**
 * Finds a local optimum of a model that holds gas networks, by a sequence of LPs. Each search starts where the
 * last one ended. Scale a cost so that a whole `flowScale` of gas is worth between 1 and 100. The model's other
 * binaries are left to the solver in every step, so fix them first where they are many. A `lean` search has quicker
 * LPs, but cannot settle for the nearest exact flow: where it runs out of steps, it throws `NoAnswer`.
 */
export class SequentialLp {
  private readonly pipes: LinearPipe[];
  private readonly switches: Switches;
  private readonly slack: Expression;
  private readonly move: Expression;
  private penalty = PENALTY.first;
  private cold: boolean;
  /** The model's size before any search has added to it. Only a basis of that size is of use to another. */
  private readonly size: number;
  /** Handed in for the first LP, and then kept for other searches. */
  private basis?: Basis;
  private readonly bases: WeakMap<FlowState, Basis>;
  private begun = false;

  constructor(
    private readonly model: Model,
    private readonly solver: Solver,
    private readonly networks: GasNetwork[],
    starts?: FlowState[],
    private readonly lean = false,
  ) {
    this.bases = lean ? BASES.lean : BASES.full;
    this.cold = starts === undefined;
    this.pipes = networks.flatMap(({ pipes, period }, n) =>
      pipes.map(
        (pipe, p) => new LinearPipe(model, pipe, starts && starts[n].flows[p] / period.flowScale, lean),
      ),
    );
    const choices = networks.flatMap((network) => network.choices);
    this.switches = new Switches(
      model,
      choices,
      starts?.flatMap(({ switches }) => switches),
    );
    this.slack = sum(
      this.pipes.map(({ slack }) => slack),
      networks.flatMap(({ breaches }) => breaches),
    );
    this.move = sum(this.pipes.map(({ move }) => move));
    this.size = model.size;
    this.basis = starts && this.bases.get(starts[0]);
  }

  /** The answer, or `undefined` when the model's linear rows alone are infeasible. */
  minimise(cost: Expression, options: SearchOptions = {}): FlowAnswer | undefined {
    const { keepSwitches, floor = -Infinity, radius = Infinity } = options;
    if (this.cold && !this.warmUp(cost)) return undefined;
    let best = this.descend(cost, radius);
    if (keepSwitches || !this.switches.any) return best;

    const merit = ({ solution, exact }: FlowAnswer) =>
      solution.value(cost) + (exact ? 0 : PENALTY.last * solution.value(this.slack));
    let latest = best;
    for (let round = 0; round < STEPS.switching; round++) {
      if (best?.exact && merit(best) <= floor + 1e-7) break;
      this.release(Infinity);
      this.prepare(cost, MOVE_COST.search, PENALTY.first);
      if (!this.switches.improve((how) => this.solve(how))) break;
      latest = this.descend(cost, radius);
      if (latest && (!best || merit(latest) < merit(best) - 1e-7)) best = latest;
      else if (best?.exact) break;
    }
    if (!best || latest === best) return best;
    this.switches.set(best.states.flatMap(({ switches }) => switches));
    for (const pipe of this.pipes) pipe.advance(best.solution);
    return this.descend(cost, 1e-4);
  }

  /** Whether pressure drops, and not only caps, shape an answer. */
  isCurved({ solution }: FlowAnswer): boolean {
    return this.pipes.some((pipe) => pipe.friction(solution) > FRICTION);
  }

  /** Keeps later searches among an answer's ties: those share the flow of every pipe that shapes it. */
  holdShapingPipes({ solution }: FlowAnswer): void {
    for (const pipe of this.pipes) pipe.held = pipe.friction(solution) > FRICTION;
  }

  /** One LP at the last flow with no cost on moving, for its duals. */
  marginals(cost: Expression): Solution | undefined {
    for (const pipe of this.pipes) pipe.radius = Math.max(pipe.radius, 1e-4);
    this.prepare(cost, 0);
    return this.solve();
  }

  /** Finds first flows with the switches relaxed, and then first switches. */
  private warmUp(cost: Expression): boolean {
    for (let step = 0; step < (this.switches.any ? 3 : 1); step++) {
      this.prepare(cost, MOVE_COST.search);
      const solution = this.solve({ relax: this.switches.any });
      if (!solution) return false;
      for (const pipe of this.pipes) pipe.advance(solution);
    }
    this.cold = false;
    if (!this.switches.any) return true;
    this.release(Infinity);
    this.prepare(cost, MOVE_COST.search);
    return this.switches.improve((how) => this.solve(how));
  }

  /** Steps to a local optimum with the switches fixed. Out of steps, it settles for the nearest exact flow. */
  private descend(cost: Expression, radius: number): FlowAnswer | undefined {
    this.penalty = PENALTY.first;
    this.release(radius);
    let last = Infinity;
    for (let step = 1; ; step++) {
      if (step === STEPS.search && this.lean) throw new NoAnswer("out of steps");
      if (step === STEPS.search) this.release(Infinity);
      this.prepare(cost, step < STEPS.search ? MOVE_COST.search : MOVE_COST.restore);
      const solution = this.solve();
      if (!solution) return undefined;
      const residual = Math.max(...this.networks.map((network) => residualOf(network, solution)));
      const slack = solution.value(this.slack);
      const merit = solution.value(cost) + this.penalty * slack;
      const change = Math.abs(merit - last) / Math.max(1, Math.abs(merit));
      const hemmedIn = this.pipes.some((pipe) => pipe.isHemmedIn(solution));
      last = merit;
      for (const pipe of this.pipes) pipe.advance(solution);

      const stalled = change < STALLED || step > STEPS.free;
      if (stalled && slack < TARGET / 10) for (const pipe of this.pipes) pipe.shrinkRegion(TARGET / 10);

      let done = residual <= TARGET && (!hemmedIn || change < 1e-7);
      if (slack > residual / 10 && residual > TARGET && change < (residual > EXACT ? 1e-5 : 1e-7)) {
        done = residual <= EXACT || this.penalty >= PENALTY.last;
        if (!done) this.penalty *= PENALTY.growth;
        if (!done) this.release(radius);
      }
      if (done || step === STEPS.search + STEPS.restore) {
        const states = this.networks.map((network) => flowState(network, solution));
        if (this.model.size === this.size) this.basis = this.solver.basis();
        if (this.basis) this.bases.set(states[0], this.basis);
        return { solution, exact: residual <= EXACT, residual, states };
      }
    }
  }

  private release(radius: number): void {
    for (const pipe of this.pipes) pipe.release(radius);
  }

  private prepare(cost: Expression, moveCost: number, penalty = this.penalty): void {
    for (const pipe of this.pipes) pipe.linearise(this.solver);
    this.model.minimise(sum(cost, times(penalty, this.slack), times(moveCost, this.move)));
  }

  private solve(options: SolveOptions = {}): Solution | undefined {
    const basis = this.begun ? undefined : this.basis;
    this.begun = true;
    return this.solver.solve({ tuning: LP, basis, ...options });
  }
}

/** Adds Weymouth's equation for each network to the model, and lends a search of it. */
export function withSequentialLp<T>(
  model: Model,
  networks: GasNetwork[],
  starts: FlowState[] | undefined,
  use: (search: SequentialLp) => T,
  lean = false,
): T {
  return withSolver(model, (solver) => use(new SequentialLp(model, solver, networks, starts, lean)));
}
