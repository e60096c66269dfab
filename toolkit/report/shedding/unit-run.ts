import { wellCapacityAt } from "../../../lib/report/bottlenecks.js";
import type { Network } from "../../../lib/report/data.js";
import type { Schedule } from "../../../lib/report/schedule.js";
import { NOISE } from "../../../lib/report/shedding.js";
import type { PowerCase, Unit } from "../../../services/eno/case/types.js";
import { valueAt } from "../../verify/power/curves.js";

/** One unit's schedule, beside its rules and costs. Period -1 is its state before the run. */
export class UnitRun {
  /** A gas unit's contract. */
  readonly terms;

  constructor(
    readonly schedule: Schedule,
    /** In periods, as `unitInPeriods` gives it. */
    readonly unit: Unit,
    { contract }: PowerCase,
    private readonly gas?: Network["gas"],
  ) {
    this.terms = contract.units.find(({ id }) => id === unit.id);
  }

  on(t: number): boolean {
    return t < 0 ? this.unit.initial.hours > 0 : this.read("on", t) === 1;
  }

  output(t: number): number {
    return t < 0 ? (this.unit.initial.output ?? Number.NaN) : this.read("output", t);
  }

  read(column: string, t: number): number {
    return this.schedule.value("power/units", column, this.unit.id, t);
  }

  spare(t: number): number {
    return this.unit.maxOutput - this.output(t);
  }

  price(t: number): number {
    return this.schedule.value("power/buses", "price", this.unit.bus, t);
  }

  cost(output: number): number {
    return valueAt(this.unit.curve, output) * (this.terms?.price ?? 1);
  }

  /** The cost of the next MWh above `output`. */
  marginalCost(output: number): number {
    return (this.cost(output + NOISE) - this.cost(output)) / NOISE;
  }

  /** What one more MWh would earn at the bus's price. */
  margin(t: number): number {
    return this.price(t) - this.marginalCost(this.output(t));
  }

  /** The share of the wells' capacity that `more` gas would bring them to; `NaN` without the gas side. */
  wellLoading(t: number, more: number): number {
    return (
      (this.schedule.total("gas/wells", "output", t) + more) / (wellCapacityAt(this.gas, t) ?? Number.NaN)
    );
  }

  /** How long the unit has been off when period `t` starts, as far back as any of its rules looks. */
  hoursOff(t: number): number {
    const { minDown, startupCosts } = this.unit;
    const earliest = Math.max(0, t - Math.max(1, minDown, ...startupCosts.map((step) => step.hoursOff)));
    let since = t;
    while (since > earliest && !this.on(since - 1)) since--;
    return t - since + (since === 0 ? Math.max(0, -this.unit.initial.hours) : 0);
  }

  /** Whether its ramp up, or its start-up limit, caps the output and reserve of period `t` (eq. 12). */
  risesFully(t: number): boolean {
    const most = this.on(t - 1) ? this.output(t - 1) + this.unit.rampUp : this.unit.startupLimit;
    return this.output(t) + this.read("reserve", t) >= most - NOISE;
  }

  /** Whether its ramp down, or its shut-down limit, caps the output of period `t` (eq. 13). */
  fallsFully(t: number): boolean {
    if (this.schedule.line.left(t) === 1) return false;
    if (this.on(t + 1)) return this.output(t) >= this.output(t + 1) + this.unit.rampDown - NOISE;
    return this.output(t) + this.read("reserve", t) >= this.unit.shutdownLimit - NOISE;
  }
}
