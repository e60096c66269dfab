import { type Expression, minus, sum, times } from "../../../../lib/solver/expression.js";
import type { Constraint, Model } from "../../../../lib/solver/model.js";
import type { Solution } from "../../../../lib/solver/solution.js";
import type { Unit } from "../../case/types.js";
import { heightOf, tangentAt, tangentPoints, valueAt } from "../curve.js";
import { unitAt } from "../unit-changes.js";
import { steadyRun, type UnitVariables } from "../unit-variables.js";

/** Below this, a difference is lost in the solver's own tolerance. */
const NOISE = 2e-7;

/** A unit's variables, with any expression for its output above the minimum. */
type Running = Omit<UnitVariables, "above"> & { above: Expression[] };

/**
 * Eq. 18, 19 for one unit and period. `value` lies over the curve's tangents, and for gas under its chord too.
 * The true curve satisfies both, so a bound proven on the model holds for the true problem.
 */
export class RunningCurve {
  /** Cost per hour, or gas per hour for a gas unit. */
  readonly value: Expression;
  /** As it stands in this period. */
  private readonly unit: Unit;
  private readonly bends: boolean;
  private readonly touched: number[] = [];

  constructor(
    private readonly model: Model,
    private readonly variables: Running,
    private readonly t: number,
    error: number,
  ) {
    const { available, on, above } = variables;
    const unit = unitAt(variables, t);
    this.unit = unit;
    const { ceiling } = available[t];
    const points = tangentPoints(unit, ceiling, error);
    const { value, slope } = tangentAt(unit.curve, unit.minOutput);
    this.bends = points.length > 0;
    this.value = sum(times(value, on[t]), times(slope, above[t]), this.bends ? model.variable() : 0);
    for (const output of points) this.addTangent(output);
    if (this.bends && unit.fuel === "gas") this.addChord(unit.minOutput, ceiling);
  }

  /** Adds a tangent if the solution is under the curve by more than a relative `tolerance`. */
  refine(solution: Solution, tolerance: number): boolean {
    const point = this.pointOf(solution);
    if (!point || -point.excess <= tolerance * Math.abs(point.exact) + NOISE) return false;
    if (this.touched.some((output) => Math.abs(output - point.output) < NOISE)) return false;
    this.addTangent(point.output);
    return true;
  }

  /**
   * Where a solution burns gas that its output does not need, confines the output to a short stretch whose
   * chord hugs the curve. These rows cut off true schedules too, so the caller drops them afterwards.
   */
  confine(solution: Solution, tolerance: number): Constraint[] {
    const { unit } = this;
    const { available, output } = this.variables;
    const point = unit.fuel === "gas" && this.pointOf(solution);
    if (!point || point.excess <= tolerance * Math.abs(point.exact) + NOISE) return [];
    const reach = (2 * point.excess) / Math.abs(tangentAt(unit.curve, point.output).slope);
    const from = Math.max(unit.minOutput, point.output - reach);
    const to = Math.min(available[this.t].ceiling, point.output + reach);
    return [this.model.between(from, output[this.t], to), this.addChord(from, to)];
  }

  /** The solution's place beside the curve, scaled up to a whole unit where it is partly on. */
  private pointOf(solution: Solution): { output: number; exact: number; excess: number } | undefined {
    const { unit } = this;
    const { on, above } = this.variables;
    const share = solution.value(on[this.t]);
    if (!this.bends || share < 0.01) return undefined;
    const output = unit.minOutput + solution.value(above[this.t]) / share;
    const exact = valueAt(unit.curve, output);
    return { output, exact, excess: solution.value(this.value) - share * exact };
  }

  /** In the hour of a start or before a stop the output is low, where the curve is well above this tangent. */
  private addTangent(output: number): void {
    const { unit, t } = this;
    const { available, on, start, stop, above } = this.variables;
    this.touched.push(output);
    const tangent = tangentAt(unit.curve, output);
    const lift = (limit: number) =>
      limit < output ? valueAt(unit.curve, limit) - heightOf(tangent, limit) : 0;
    const descends = steadyRun(this.variables) > 1 && available[t + 1]?.tripped === false;
    this.model.atLeast(
      this.value,
      sum(
        times(heightOf(tangent, unit.minOutput), on[t]),
        times(tangent.slope, above[t]),
        times(lift(unit.startupLimit), start[t]),
        descends ? times(lift(unit.shutdownLimit), stop[t + 1]) : 0,
      ),
    );
  }

  private addChord(from: number, to: number): Constraint {
    const { unit } = this;
    const { on, output } = this.variables;
    const value = valueAt(unit.curve, from);
    const slope = to > from ? (valueAt(unit.curve, to) - value) / (to - from) : 0;
    const past = minus(output[this.t], times(from, on[this.t]));
    return this.model.atMost(this.value, sum(times(value, on[this.t]), times(slope, past)));
  }
}
