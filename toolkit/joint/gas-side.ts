import type { GasPlan } from "../../lib/run/coupling.js";
import { type Expression, minus, sum, times } from "../../lib/solver/expression.js";
import type { Model } from "../../lib/solver/model.js";
import { addGasNetwork } from "../../services/gno/model/network/network.js";
import { type GasPeriod, gasAt } from "../../services/gno/model/period.js";
import { deliver } from "../../services/gno/model/problems/delivery.js";
import { firmFlow } from "../../services/gno/model/problems/firm-first.js";
import { atCouplings, nearestDeliverable, weigh } from "../../services/gno/model/shared-limits/nearest.js";
import type { FlowState } from "../../services/gno/model/solvers/flow-state.js";

/** How far inside the true limit a cut lies, as a share of the gas that it weighs, so that cutting ends. */
const MARGIN = 2e-5;
/** A well cost that the model underrates by less than this share needs no cut. */
const COST_TOLERANCE = 1e-5;

/**
 * One period's gas network inside the joint model. Its linear rows are there from the start. Weymouth's
 * equation joins as tangents, wherever a solution asks for gas that no exact flow delivers.
 */
export class GasSide {
  state: FlowState;
  private readonly gas: Expression[];
  private readonly wellCost?: Expression;
  private passed?: string;

  constructor(
    private readonly model: Model,
    private readonly period: GasPeriod,
    private readonly t: number,
    unitGas: Expression[][],
    countWells: boolean,
  ) {
    const { firmShortfall, state } = firmFlow(period);
    this.state = state;
    this.gas = unitGas.map((periods) => periods[t]);
    const network = addGasNetwork(model, period, this.gas, { maxFirmShortfall: firmShortfall });
    if (!countWells) return;
    this.wellCost = model.variable({ min: -Infinity });
    model.atLeast(this.wellCost, network.wellCost);
    model.addCost(this.wellCost);
  }

  /** Cuts off a plan that cannot be delivered, or whose well cost was underrated. Says whether it did. */
  cut(plan: GasPlan, value: (expression: Expression) => number): boolean {
    const asked = gasAt(plan, this.t);
    if (asked.join() === this.passed) return false;
    const { gas, state, cut } = nearestDeliverable(this.period, asked, this.state);
    this.state = state;
    if (cut) {
      const margin = MARGIN * (weigh(cut.weights.map(Math.abs), gas) + this.period.flowScale / 10);
      const bound = Math.max(cut.bound, weigh(cut.weights, gas) - margin);
      this.model.atMost(this.weighted(cut.weights), bound);
      return true;
    }
    this.passed = asked.join();
    return this.wellCost !== undefined && this.cutCost(this.wellCost, asked, value(this.wellCost));
  }

  /** Pressure limits can force dearer wells on. The nodal prices are the slope of the true cost. */
  private cutCost(wellCost: Expression, asked: number[], assumed: number): boolean {
    const { feasible, network, solution, prices } = deliver(this.period, asked, this.state);
    const cost = solution.value(network.wellCost);
    if (!feasible || cost - assumed <= COST_TOLERANCE * Math.abs(cost)) return false;
    const slopes = atCouplings(this.period, prices);
    const atAsked = weigh(slopes, asked);
    this.model.atLeast(wellCost, sum(cost, minus(this.weighted(slopes), atAsked)));
    return true;
  }

  private weighted(weights: number[]): Expression {
    return sum(weights.map((weight, unit) => times(weight, this.gas[unit])));
  }
}
