import { allSharedLimits, type SharedLimit, type SpanningLimit } from "../../../../lib/run/coupling.js";
import { type Expression, sum, times, type Variable } from "../../../../lib/solver/expression.js";
import type { Model } from "../../../../lib/solver/model.js";

/** Adds the GNO's shared limits. Returns the overrun of each, which is held at 0 until a caller frees it. */
export function addSharedLimits(
  model: Model,
  shared: SharedLimit[],
  gas: Expression[][],
  spanning?: SpanningLimit[],
): Variable[] {
  // Each spanning limit weighs much of the day, so their rows are far shorter with one variable for each term.
  const weighed = spanning ? gas.map((row) => row.map((each) => named(model, each))) : gas;
  return allSharedLimits({ shared, spanning }).map(({ terms, bound }) => {
    const overrun = model.variable({ max: 0 });
    const scale = terms.reduce((most, { weight }) => Math.max(most, Math.abs(weight)), 0) || 1;
    const taken = sum(terms.map(({ t, unit, weight }) => times(weight / scale, weighed[unit][t])));
    model.atMost(taken, sum(bound / scale, overrun));
    return overrun;
  });
}

function named(model: Model, expression: Expression): Variable {
  const variable = model.variable({ min: -Infinity });
  model.equal(variable, expression);
  return variable;
}
