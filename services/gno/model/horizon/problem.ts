import { explainingNoAnswer, NoAnswer, unlessNoAnswer } from "../../../../lib/errors.js";
import { clamp } from "../../../../lib/numbers.js";
import type { GasPlan } from "../../../../lib/run/coupling.js";
import { type Expression, minus, sum, times, type Variable } from "../../../../lib/solver/expression.js";
import { Model } from "../../../../lib/solver/model.js";
import type { Solution } from "../../../../lib/solver/solution.js";
import { type Solver, withSolver } from "../../../../lib/solver/solver.js";
import { horizonOf } from "../../../../lib/time/horizon.js";
import { gasCouplings } from "../../case/couplings.js";
import { NOISE, NUMERICAL_ADVICE, PRIORITY } from "../problems/period-problem.js";
import type { FlowState } from "../solvers/flow-state.js";
import type { FlowAnswer } from "../solvers/sequential-lp.js";
import type { GasDay } from "../types.js";
import { addHorizonNetwork, type HorizonNetwork, horizonFlowScale, type PressureLimits } from "./network.js";
import { HorizonSearch, type HorizonSearchOptions, LP } from "./search.js";

/** End conditions come after firm load, and before what the units ask for. */
const END_PRIORITY = 100;

/** One coupling's gas in one period, measured from what it asks for: `gas = taken + extra`. All are scaled. */
export interface Draw {
  /** Its row in a plan. */
  unit: number;
  t: number;
  direction: 1 | -1;
  /** The contract's `minGas` and `maxGas`. */
  least: number;
  most: number;
  request: number;
  taken: Variable;
  /** Gas that the network forces on a unit beyond its request. Nothing makes an electrolyser run. */
  extra: Variable;
}

/** A whole horizon's network, with a search of it. */
export class HorizonProblem {
  readonly network: HorizonNetwork;
  /** By coupling, then period. */
  readonly draws: Draw[];
  readonly search: HorizonSearch;
  readonly extra: Expression;
  private prioritised = false;

  constructor(
    readonly model: Model,
    solver: Solver,
    readonly day: GasDay,
    readonly pressureLimits: PressureLimits,
    start?: FlowState[],
  ) {
    const flowScale = horizonFlowScale(day);
    const { periods } = horizonOf(day.gas.contract, day);
    const rows = gasCouplings(day.gas).map(({ maxGas, minGas = 0, direction }, unit) =>
      periods.map((t): Draw => {
        const most = maxGas / flowScale;
        const terms = { unit, t, direction, least: minGas / flowScale, most };
        return {
          ...terms,
          request: most,
          taken: model.variable({ max: most }),
          extra: model.variable({ max: 0 }),
        };
      }),
    );
    const gasAt = (t: number) => rows.map((row) => times(flowScale, sum(row[t].taken, row[t].extra)));
    this.draws = rows.flat();
    this.extra = sum(this.draws.map(({ extra }) => extra));
    this.network = addHorizonNetwork(model, day, gasAt, pressureLimits);
    const { networks } = this.network;
    this.search = new HorizonSearch(model, networks, (how) => solver.solve(how), start);
  }

  /** Replaces the requests, which begin at the contract's maximums. */
  ask(plan: GasPlan): void {
    for (const draw of this.draws) {
      draw.request = clamp(plan[draw.unit][draw.t] / this.network.flowScale, 0, draw.most);
      this.model.bound(draw.taken, 0, draw.request);
      if (draw.direction > 0) this.model.bound(draw.extra, 0, draw.most - draw.request);
    }
  }

  /** Leaves a draw only what the network forces on it. */
  deny(draw: Draw): void {
    draw.request = 0;
    this.model.fix(draw.taken, 0);
    if (draw.direction > 0) this.model.bound(draw.extra, 0, draw.most);
  }

  /** Gas asked for and not delivered, plus gas forced on a coupling. */
  deviation(draws = this.draws): Expression {
    return sum(draws.map(({ request, taken, extra }) => sum(minus(request, taken), extra)));
  }

  /** The first search serves as much firm load as it can, and then the end conditions. Later ones keep to that. */
  minimise(cost: Expression, options: HorizonSearchOptions = {}): FlowAnswer {
    if (this.prioritised) return this.find(cost, options);
    this.prioritised = true;
    const injections = this.draws.filter(({ direction, request }) => direction < 0 && request > 0);
    if (injections.length === 0 || this.pressureLimits !== "inside") return this.prioritise(cost, options);
    // What an offer holds to must not count on an injection, which the ENO need not make.
    for (const { taken } of injections) this.model.fix(taken, 0);
    this.prioritise(0, { floor: 0 });
    for (const { taken, request } of injections) this.model.bound(taken, 0, request);
    return this.find(cost, options);
  }

  private prioritise(cost: Expression, options: HorizonSearchOptions): FlowAnswer {
    const { firmShortfall, endShortfall } = this.network;
    const [firm, end] = [times(PRIORITY.firm, firmShortfall), times(END_PRIORITY, endShortfall)];
    const weighted = this.find(sum(cost, firm, end), options);
    const met = [firmShortfall, endShortfall].every((each) => weighted.solution.value(each) <= NOISE);
    if (met && (weighted.exact || options.rough)) {
      for (const shortfall of [firmShortfall, endShortfall]) this.hold(shortfall, weighted);
      return weighted;
    }
    this.hold(firmShortfall, this.find(firm, { floor: 0 }));
    // No unit is made to burn gas for the sake of an end condition.
    this.hold(endShortfall, this.find(sum(end, times(PRIORITY.firm, this.extra)), { floor: 0 }));
    return this.find(cost, options);
  }

  /** Each coupling's gas up to its request, in the case's units and free of the solver's noise. */
  takenGas(solution: Solution, requests: GasPlan): GasPlan {
    const couplings = gasCouplings(this.day.gas);
    return this.planOf(({ unit, t, taken, request, least }) => {
      const gas = solution.value(taken);
      if (gas < NOISE) return 0;
      if (gas >= request - NOISE) return requests[unit][t];
      if (Math.abs(gas - least) < NOISE) return couplings[unit].minGas ?? 0;
      return Number((gas * this.network.flowScale).toPrecision(12));
    });
  }

  /** Each coupling's whole gas, in the case's units. */
  gasOf(solution: Solution): GasPlan {
    return this.planOf(
      ({ taken, extra }) =>
        Math.max(0, solution.value(taken) + solution.value(extra)) * this.network.flowScale,
    );
  }

  /** What one more unit of each coupling's gas would add to an LP's objective. */
  marginals(solution: Solution): number[][] {
    const { gas } = this.day;
    const nodes = gasCouplings(gas).map(({ node }) => gas.nodes.findIndex(({ id }) => id === node));
    return this.planOf(
      ({ unit, t, direction }) => direction * solution.dual(this.network.networks[t].balances[nodes[unit]]),
    );
  }

  planOf(cell: (draw: Draw) => number): GasPlan {
    const plan: GasPlan = [];
    for (const draw of this.draws) {
      plan[draw.unit] ??= [];
      plan[draw.unit][draw.t] = cell(draw);
    }
    return plan;
  }

  private hold(shortfall: Variable, { solution }: FlowAnswer): void {
    const reached = Math.max(0, solution.value(shortfall));
    // A search finds a shortfall that pressures cause only to within its tolerance. Offers count on less of that.
    const room = this.pressureLimits === "inside" ? 1e-7 : 1e-5;
    this.model.bound(shortfall, 0, reached > NOISE ? reached * (1 + room) + NOISE : reached);
  }

  private find(cost: Expression, options: HorizonSearchOptions): FlowAnswer {
    const answer = this.search.minimise(cost, options);
    if (!answer) throw new NoAnswer("infeasible");
    return answer;
  }
}

/** Lends a horizon's problem. If the solver fails, `use` runs again: from a cold start, and then with soft limits. */
export function withHorizonProblem<T>(
  day: GasDay,
  { pressureLimits, start }: { pressureLimits: PressureLimits; start?: FlowState[] },
  use: (problem: HorizonProblem) => T,
): T {
  const attempt = (limits: PressureLimits, from?: FlowState[]) => {
    const model = new Model();
    return withSolver(
      model,
      (solver) => ({ result: use(new HorizonProblem(model, solver, day, limits, from)) }),
      LP,
    );
  };
  const { result } =
    unlessNoAnswer(() => attempt(pressureLimits, start)) ??
    unlessNoAnswer(() => attempt("exact")) ??
    explainingNoAnswer(`Day ${day.day}, gas side`, NUMERICAL_ADVICE, () => attempt("soft"));
  return result;
}
