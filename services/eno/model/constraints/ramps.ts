import { minus, sum, times } from "../../../../lib/solver/expression.js";
import type { Model } from "../../../../lib/solver/model.js";
import { unitAt } from "../unit-changes.js";
import type { UnitVariables } from "../unit-variables.js";

/** Eq. 12, 13. A ramp that spans the unit's whole range needs no row. */
export function addRamps(model: Model, variables: UnitVariables): void {
  const { available, on, start, stop, above, reserve } = variables;
  addFirstRamp(model, variables);
  for (let t = 1; t < on.length; t++) {
    const [last, now] = [unitAt(variables, t - 1), unitAt(variables, t)];
    const [lastSpan, span] = [last.maxOutput - last.minOutput, now.maxOutput - now.minOutput];
    const firstStep = Math.min(now.startupLimit - now.minOutput, span);
    const lastStep = Math.min(last.shutdownLimit - last.minOutput, lastSpan);
    // A change of the minimum moves the output too, and so takes up some of the ramp.
    const shift = now.minOutput - last.minOutput;
    const [rampUp, rampDown] = [now.rampUp - shift, now.rampDown + shift];
    const rise = minus(above[t], above[t - 1]);
    const stays = minus(on[t], start[t]);
    if (rampUp < span) {
      model.atMost(sum(rise, reserve[t] ?? 0), sum(times(rampUp, stays), times(firstStep, start[t])));
    }
    if (rampDown < lastSpan && !available[t].tripped) {
      model.atMost(times(-1, rise), sum(times(rampDown, stays), times(lastStep, stop[t])));
    }
  }
}

/** Ties the first period to the day before, where the unit ran at a known output. */
function addFirstRamp(model: Model, variables: UnitVariables): void {
  const { before, available, on, output, reserve } = variables;
  const unit = unitAt(variables, 0);
  if (before.hours < 0 || before.output === undefined) return;
  const [least, most] = [before.output - unit.rampDown, before.output + unit.rampUp];
  if (most < unit.maxOutput) model.atMost(sum(output[0], reserve[0] ?? 0), times(most, on[0]));
  if (least > unit.minOutput && !available[0].tripped) model.atLeast(output[0], times(least, on[0]));
}
