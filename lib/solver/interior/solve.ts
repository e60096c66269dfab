import type { Variable } from "../expression.js";
import type { Model } from "../model.js";
import { Solution } from "../solution.js";
import { CentralPath } from "./path.js";
import { type Curves, type StandardForm, standardForm } from "./standard-form.js";

/** The errors at which a search ends: in a row, and in a bound's distance times its dual. */
const TOLERANCE = { primal: 5e-9, gap: 1e-12 };
/** Under this gap the cost is known, and it is left to meet the rows. */
const SETTLED_GAP = 1e-8;
const MOST_STEPS = 150;
/** A variable that rests on a bound is put on it, if it is no further away than this. */
const ON_BOUND = 1e-9;

/**
 * A local optimum of a model with curved rows, by a primal-dual interior-point method, or `undefined` where that
 * finds none. It proves no infeasibility, and treats binaries as continuous.
 */
export function solveInterior(
  model: Model,
  curves: Curves,
  start: { variable: Variable; at: number }[] = [],
): Solution | undefined {
  const form = standardForm(model, curves);
  if (!form) return undefined;
  const known = new Map(start.map(({ variable, at }) => [variable.column, at]));
  const path = new CentralPath(
    form,
    form.columns.map((column) => known.get(column)),
  );
  for (let step = 0; step < MOST_STEPS; step++) {
    const { primal, gap } = path.errors;
    if (!Number.isFinite(primal + gap)) break;
    if (primal <= TOLERANCE.primal && gap <= TOLERANCE.gap) return solutionAt(path, form, model);
    if (gap <= SETTLED_GAP) path.settle();
    path.advance(TOLERANCE.gap / 3);
  }
  return undefined;
}

/** The path's point in the model's terms. Only a bound that it rests on has a dual. The objective is the linear part. */
function solutionAt(path: CentralPath, form: StandardForm, model: Model): Solution {
  const values = form.fixed.slice();
  const [rowDuals, reducedCosts] = [
    new Float64Array(model.rows.lower.length),
    new Float64Array(values.length),
  ];
  for (const [j, column] of form.columns.entries()) values[column] = path.values[j];
  for (const [i, row] of form.rows.entries()) rowDuals[row] = path.rowDuals[i];
  for (const [b, j] of path.bounded.entries()) {
    if (j >= form.columns.length || path.distances[b] > path.duals[b]) continue;
    reducedCosts[form.columns[j]] += path.sides[b] * path.duals[b];
    if (path.distances[b] <= ON_BOUND)
      values[form.columns[j]] = (path.sides[b] > 0 ? form.lower : form.upper)[j];
  }
  const { costs, offset } = model.costVector();
  const objective = values.reduce((sum, value, column) => sum + costs[column] * value, offset);
  return new Solution("optimal", objective, -Infinity, values, rowDuals, reducedCosts);
}
