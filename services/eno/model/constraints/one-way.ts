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

/** MW. The solver's own tolerance hides less. */
const NOISE = 1e-7;

/**
 * A store does not charge and discharge at once. That pays only where power is worth less than nothing, so the
 * model does without the rule until it is `enforce`d. Either way every true schedule is a point of the model.
 */
export class OneWay {
  enforced = false;
  /** 1 to charge, and 0 to discharge. Until the rule is enforced, these are in no row and are not binaries. */
  private readonly charging: Variable[];
  /** The periods in which one flow is shut. */
  private readonly restricted = new Set<number>();

  constructor(
    private readonly model: Model,
    private readonly variables: StoreVariables,
  ) {
    this.charging = variables.charge.map(() => model.variable({ max: 1 }));
  }

  enforce(): void {
    if (this.enforced) return;
    this.enforced = true;
    const { model } = this;
    const { store, hours, start, inflow, maxCharge, maxDischarge, charge, discharge, level } = this.variables;
    for (const [t, charging] of this.charging.entries()) {
      model.makeBinary(charging);
      model.atMost(charge[t], times(maxCharge[t], charging));
      model.atMost(discharge[t], times(maxDischarge[t], minus(1, charging)));
      // The rule implies that each flow fits the level by itself. Saying so tightens the relaxation.
      const last = level[t - 1] ?? start;
      model.atMost(sum(last, times(hours * store.chargeEfficiency, charge[t])), store.capacity);
      model.atMost(times(hours / store.dischargeEfficiency, discharge[t]), sum(last, hours * inflow[t]));
    }
  }

  /** Starts a dispatch with every direction open, though the model's binaries have been fixed. */
  release(): void {
    this.restricted.clear();
    for (const charging of this.charging) this.model.bound(charging, 0, 1);
  }

  /**
   * Shuts one flow in each period where `solution` has both, and says whether there was any. The direction of
   * `guide` stays open. These bounds cut off true schedules too, so the caller undoes them afterwards.
   */
  restrict(solution: Solution, guide: Solution): boolean {
    const { charge, discharge } = this.variables;
    const both = [...charge.keys()].filter(
      (t) =>
        !this.restricted.has(t) && Math.min(solution.value(charge[t]), solution.value(discharge[t])) > NOISE,
    );
    for (const t of both) {
      this.restricted.add(t);
      const leader = Math.abs(this.drawn(guide, t)) > NOISE ? guide : solution;
      this.model.fix(this.drawn(leader, t) > 0 ? discharge[t] : charge[t], 0);
    }
    return both.length > 0;
  }

  /** The values of the binaries that go with a solution's flows. */
  directionsOf(solution: Solution): [Variable, number][] {
    return this.charging.map((charging, t) => [charging, Number(this.drawn(solution, t) > 0)]);
  }

  private drawn(solution: Solution, t: number): number {
    return solution.value(this.variables.charge[t]) - solution.value(this.variables.discharge[t]);
  }
}
