import { NoAnswer } from "../../../../lib/errors.js";
import { clamp } from "../../../../lib/numbers.js";
import type { GasPlan } from "../../../../lib/run/coupling.js";
import { type Expression, minus, sum, times, type Variable } from "../../../../lib/solver/expression.js";
import type { Model } from "../../../../lib/solver/model.js";
import type { Solution } from "../../../../lib/solver/solution.js";
import type { Solver } from "../../../../lib/solver/solver.js";
import { horizonOf } from "../../../../lib/time/horizon.js";
import { gasCouplings } from "../../case/couplings.js";
import { NOISE, PRIORITY } from "../problems/period-problem.js";
import type { FlowState } from "../solvers/flow-state.js";
import type { FlowAnswer } from "../solvers/sequential-lp.js";
import type { GasDay } from "../types.js";
import { addHorizonNetwork, type HorizonNetwork, horizonFlowScale, type PressureLimits } from "./network.js";
import { HorizonSearch, type HorizonSearchOptions } from "./search.js";

/** End conditions come after firm load, and before what the units ask for. */
export const END_PRIORITY = 100;

/** The interior-point method bears weights this much steeper, at which fewer searches trade a shortfall for gas. */
const STRICTER = 10;

const SHORTFALLS = ["firmShortfall", "endShortfall"] as const;

/** What comes before any cost, added over the horizon and scaled. */
export type Shortfalls = Record<(typeof SHORTFALLS)[number], number>;

/** A search has left firm load or an end condition short, so its problem needs the day's baseline. */
export class FallsShort extends Error {}

/** Scaled gas that only the room around a held shortfall leaves. No unit could use it. */
const DUST = 1e-6;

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
  private held = false;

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
    this.search = new HorizonSearch(model, networks, (how) => solver.solve(how), start).preferInterior();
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

  /**
   * Minimises a cost among the flows that keep to the baseline. With none given, the first search must serve all firm
   * load and meet every end condition, or it throws `FallsShort`.
   */
  minimise(cost: Expression, options: HorizonSearchOptions = {}): FlowAnswer {
    if (this.held) return this.find(cost, options);
    const injections = this.draws.filter(({ direction, request }) => direction < 0 && request > 0);
    if (injections.length === 0 || this.pressureLimits !== "inside")
      return this.findWithoutShortfall(cost, options);
    // An offer must not count on an injection, which the ENO need not make.
    for (const { taken } of injections) this.model.fix(taken, 0);
    this.findWithoutShortfall(0, { floor: 0 });
    for (const { taken, request } of injections) this.model.bound(taken, 0, request);
    return this.find(cost, options);
  }

  /** Keeps later searches to these shortfalls. */
  hold(shortfalls: Partial<Shortfalls>): void {
    this.held = true;
    // A search finds a shortfall that pressures cause only to within its tolerance. Offers count on less of that.
    const room = this.pressureLimits === "inside" ? 1e-7 : 1e-5;
    for (const key of SHORTFALLS) {
      const most = Math.max(0, shortfalls[key] ?? Infinity);
      this.model.bound(this.network[key], 0, most > NOISE ? most * (1 + room) + NOISE : most);
    }
  }

  shortfallsOf({ solution }: FlowAnswer): Shortfalls {
    const [firmShortfall, endShortfall] = SHORTFALLS.map((key) => solution.value(this.network[key]));
    return { firmShortfall, endShortfall };
  }

  /** Each coupling's gas up to its request, in the case's units and free of the solver's noise. */
  takenGas(solution: Solution, requests: GasPlan): GasPlan {
    const couplings = gasCouplings(this.day.gas);
    return this.planOf(({ unit, t, taken, request, least }) => {
      const gas = solution.value(taken);
      if (gas < DUST) return 0;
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

  private findWithoutShortfall(cost: Expression, options: HorizonSearchOptions): FlowAnswer {
    const { firmShortfall, endShortfall } = this.network;
    const shortfall = sum(times(PRIORITY.firm, firmShortfall), times(END_PRIORITY, endShortfall));
    const answer = this.find(sum(cost, times(this.search.interior ? STRICTER : 1, shortfall)), options);
    const shortfalls = this.shortfallsOf(answer);
    if (SHORTFALLS.some((key) => shortfalls[key] > NOISE) || !(answer.exact || options.rough))
      throw new FallsShort();
    this.hold(shortfalls);
    return answer;
  }

  private find(cost: Expression, options: HorizonSearchOptions): FlowAnswer {
    const answer = this.search.minimise(cost, options);
    if (!answer) throw new NoAnswer("infeasible");
    return answer;
  }
}
