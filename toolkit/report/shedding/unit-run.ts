import { itemAt, priceAt } from "../../../lib/case/changes.js";
import { wellCapacityAt } from "../../../lib/report/bottlenecks.js";
import type { Network } from "../../../lib/report/data.js";
import type { Schedule } from "../../../lib/report/schedule.js";
import { NOISE } from "../../../lib/report/shedding.js";
import type { Horizon } from "../../../lib/time/horizon.js";
import type { PowerCase, Unit } from "../../../services/eno/case/types.js";
import { unitInPeriods } from "../../../services/eno/model/unit-periods.js";
import { valueAt } from "../../verify/power/curves.js";

/** One unit's schedule, beside its rules and costs. Period -1 is its state before the run. */
export class UnitRun {
  /** A gas unit's contract. */
  readonly terms;
  /** As written, in periods. Read what `changes.csv` can change through `at`. */
  readonly unit: Unit;

  constructor(
    readonly schedule: Schedule,
    private readonly horizon: Horizon,
    private readonly hourly: Unit,
    { contract }: PowerCase,
    private readonly gas?: Network["gas"],
  ) {
    this.unit = unitInPeriods(horizon, hourly);
    this.terms = contract.units.find(({ id }) => id === hourly.id);
  }

  /** The unit as it stands in period `t`. One that is out can give nothing. */
  at(t: number): Unit {
    const now = itemAt(this.hourly, t);
    if (now === this.hourly) return this.unit;
    return unitInPeriods(this.horizon, now.out ? { ...now, maxOutput: 0 } : now);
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
    return this.at(t).maxOutput - this.output(t);
  }

  price(t: number): number {
    return this.schedule.value("power/buses", "price", this.unit.bus, t);
  }

  cost(output: number, t: number): number {
    return valueAt(this.at(t).curve, output) * (this.terms ? priceAt(this.terms, t) : 1);
  }

  /** The cost of the next MWh in period `t`. */
  marginalCost(t: number): number {
    return (this.cost(this.output(t) + NOISE, t) - this.cost(this.output(t), t)) / NOISE;
  }

  /** What one more MWh would earn at the bus's price. */
  margin(t: number): number {
    return this.price(t) - this.marginalCost(t);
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
    const most = this.on(t - 1) ? this.output(t - 1) + this.at(t).rampUp : this.at(t).startupLimit;
    return this.output(t) + this.read("reserve", t) >= most - NOISE;
  }

  /** Whether its ramp down, or its shut-down limit, caps the output of period `t` (eq. 13). */
  fallsFully(t: number): boolean {
    if (this.schedule.line.left(t) === 1) return false;
    if (this.on(t + 1)) return this.output(t) >= this.output(t + 1) + this.at(t + 1).rampDown - NOISE;
    return this.output(t) + this.read("reserve", t) >= this.at(t).shutdownLimit - NOISE;
  }
}
