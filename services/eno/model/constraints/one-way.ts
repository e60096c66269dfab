import { type Expression, minus, sum, times, type Variable } from "../../../../lib/solver/expression.js";
import type { Model } from "../../../../lib/solver/model.js";
import type { Solution } from "../../../../lib/solver/solution.js";
import type { Store } from "../../case/types.js";

/** A store inside a model. Lists have an entry for each period. */
export interface StoreVariables {
  store: Store;
  /** The length of a period. */
  hours: number;
  /** The level before the first period. */
  start: number;
  inflow: number[];
  /** Both are finite. */
  maxCharge: number[];
  maxDischarge: number[];
  charge: Variable[];
  discharge: Variable[];
  level: Variable[];
  /** The MWh that charging and discharging add to the level. */
  gain: Expression[];
}

/** Two flows, of which at most one may run in a period. Their limits are finite. */
export interface OpposedFlows {
  forward: Variable[];
  backward: Variable[];
  maxForward: number[];
  maxBackward: number[];
}

/** MW. The solver's own tolerance hides less. */
const NOISE = 1e-7;

/**
 * A store or a DC line does not run both ways at once. That pays only where power is worth less than nothing, so the
 * model does without the rule until it is `enforce`d. Either way every true schedule is a point of the model.
 */
export class OneWay {
  enforced = false;
  /** 1 for forward, and 0 for backward. Until the rule is enforced, these are in no row and are not binaries. */
  private readonly directions: Variable[];
  /** The periods in which one flow is shut. */
  private readonly restricted = new Set<number>();

  /** `addImplied` adds a period's rows that follow from the rule, and tighten its relaxation. */
  constructor(
    private readonly model: Model,
    private readonly flows: OpposedFlows,
    private readonly addImplied?: (t: number) => void,
  ) {
    this.directions = flows.forward.map(() => model.variable({ max: 1 }));
  }

  enforce(): void {
    if (this.enforced) return;
    this.enforced = true;
    const { model } = this;
    const { forward, backward, maxForward, maxBackward } = this.flows;
    for (const [t, direction] of this.directions.entries()) {
      model.makeBinary(direction);
      model.atMost(forward[t], times(maxForward[t], direction));
      model.atMost(backward[t], times(maxBackward[t], minus(1, direction)));
      this.addImplied?.(t);
    }
  }

  /** Starts a dispatch with every direction open, though the model's binaries have been fixed. */
  release(): void {
    this.restricted.clear();
    for (const direction of this.directions) this.model.bound(direction, 0, 1);
  }

  /**
   * Shuts one flow in each period where `solution` has both, and says whether there was any. The direction of
   * `guide` stays open. These bounds cut off true schedules too, so the caller undoes them afterwards.
   */
  restrict(solution: Solution, guide: Solution): boolean {
    const { forward, backward } = this.flows;
    const both = [...forward.keys()].filter(
      (t) =>
        !this.restricted.has(t) && Math.min(solution.value(forward[t]), solution.value(backward[t])) > NOISE,
    );
    for (const t of both) {
      this.restricted.add(t);
      const leader = Math.abs(this.netFlow(guide, t)) > NOISE ? guide : solution;
      this.model.fix(this.netFlow(leader, t) > 0 ? backward[t] : forward[t], 0);
    }
    return both.length > 0;
  }

  /** The values of the binaries that go with a solution's flows. */
  directionsOf(solution: Solution): [Variable, number][] {
    return this.directions.map((direction, t) => [direction, Number(this.netFlow(solution, t) > 0)]);
  }

  private netFlow(solution: Solution, t: number): number {
    return solution.value(this.flows.forward[t]) - solution.value(this.flows.backward[t]);
  }
}

/** A store's rule, with charging as forward. It implies that each flow fits the level by itself. */
export function storeOneWay(model: Model, variables: StoreVariables): OneWay {
  const { store, hours, start, inflow, maxCharge, maxDischarge, charge, discharge, level } = variables;
  const flows = { forward: charge, backward: discharge, maxForward: maxCharge, maxBackward: maxDischarge };
  return new OneWay(model, flows, (t) => {
    const last = level[t - 1] ?? start;
    model.atMost(sum(last, times(hours * store.chargeEfficiency, charge[t])), store.capacity);
    model.atMost(times(hours / store.dischargeEfficiency, discharge[t]), sum(last, hours * inflow[t]));
  });
}
