import type { SharedLimit } from "../../../../lib/run/coupling.js";
import { type Expression, sum, times, type Variable } from "../../../../lib/solver/expression.js";
import type { Model } from "../../../../lib/solver/model.js";

/** Adds the GNO's shared limits. Returns the overrun of each, which is held at 0 until a caller frees it. */
export function addSharedLimits(model: Model, limits: SharedLimit[], gas: Expression[][]): Variable[] {
  return limits.map(({ t, weights, bound }) => {
    const overrun = model.variable({ max: 0 });
    const scale = Math.max(...weights.map(Math.abs)) || 1;
    const taken = sum(weights.map((weight, unit) => times(weight / scale, gas[unit][t])));
    model.atMost(taken, sum(bound / scale, overrun));
    return overrun;
  });
}
