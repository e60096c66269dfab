import { minus, sum, times } from "../../../../lib/solver/expression.js";
import type { Model } from "../../../../lib/solver/model.js";
import type { UnitVariables } from "../unit-variables.js";

/** Eq. 12, 13. A ramp that spans the unit's whole range needs no row. */
export function addRamps(model: Model, variables: UnitVariables): void {
  const { unit, available, on, start, stop, above, reserve } = variables;
  const { minOutput, maxOutput, rampUp, rampDown } = unit;
  const span = maxOutput - minOutput;
  const firstStep = Math.min(unit.startupLimit - minOutput, span);
  const lastStep = Math.min(unit.shutdownLimit - minOutput, span);
  addFirstRamp(model, variables);
  for (let t = 1; t < on.length; t++) {
    const rise = minus(above[t], above[t - 1]);
    const stays = minus(on[t], start[t]);
    if (rampUp < span) {
      model.atMost(sum(rise, reserve[t] ?? 0), sum(times(rampUp, stays), times(firstStep, start[t])));
    }
    if (rampDown < span && !available[t].tripped) {
      model.atMost(times(-1, rise), sum(times(rampDown, stays), times(lastStep, stop[t])));
    }
  }
}

/** Ties the first period to the day before, where the unit ran at a known output. */
function addFirstRamp(model: Model, { unit, before, available, on, output, reserve }: UnitVariables): void {
  if (before.hours < 0 || before.output === undefined) return;
  const [least, most] = [before.output - unit.rampDown, before.output + unit.rampUp];
  if (most < unit.maxOutput) model.atMost(sum(output[0], reserve[0] ?? 0), times(most, on[0]));
  if (least > unit.minOutput && !available[0].tripped) model.atLeast(output[0], times(least, on[0]));
}
