import { range } from "../../numbers.js";
import type { Variable } from "../expression.js";
import type { Constraint, Model } from "../model.js";

/** What makes a model curved. */
export interface Curves {
  /** In each of these rows, the variable's coefficient multiplies `x·abs(x)` and not `x`. */
  terms: { row: Constraint; variable: Variable }[];
  /** Each adds `weight·x²` to the cost. */
  squares: { variable: Variable; weight: number }[];
}

/** Bounds that are closer than this leave no inside. */
const NO_ROOM = 1e-11;

export type StandardForm = NonNullable<ReturnType<typeof standardForm>>;

/**
 * A model as equations over variables that have room between their bounds. Each inequality gets a variable for its
 * value. There is no such form where a row cannot hold.
 */
export function standardForm(model: Model, { terms, squares }: Curves) {
  const { starts, indices, values } = model.matrix;
  const curvedAt = new Uint8Array(indices.length);
  for (const { row, variable } of terms) curvedAt[indices.indexOf(variable.column, starts[row.row])] = 1;
  const bounds = forcedBounds(model, curvedAt);
  if (!bounds) return undefined;
  const { lower, upper } = bounds;
  const columns = range(lower.length).filter((column) => upper[column] - lower[column] > NO_ROOM);
  const placeOf = new Int32Array(lower.length).fill(-1);
  for (const [place, column] of columns.entries()) placeOf[column] = place;

  const [least, most] = [lower, upper].map((ends) => columns.map((column) => ends[column]));
  const [rows, levels, rowOf, columnOf, weights, curved] = range(6).map((): number[] => []);
  const addEntry = (column: number, weight: number, isCurved: number) => {
    rowOf.push(rows.length);
    columnOf.push(column);
    weights.push(weight);
    curved.push(isCurved);
  };
  for (const [row, min] of model.rows.lower.entries()) {
    const max = model.rows.upper[row];
    if (min === -Infinity && max === Infinity) continue;
    const before = weights.length;
    let fixed = 0;
    for (let at = starts[row]; at < starts[row + 1]; at++) {
      const column = indices[at];
      if (placeOf[column] >= 0) addEntry(placeOf[column], values[at], curvedAt[at]);
      else fixed += values[at] * termAt(lower[column], curvedAt[at]);
    }
    if (weights.length === before) continue;
    const isEquation = max - min <= NO_ROOM;
    if (!isEquation) {
      addEntry(least.length, -1, 0);
      least.push(min - fixed);
      most.push(max - fixed);
    }
    levels.push(isEquation ? min - fixed : 0);
    rows.push(row);
  }

  const [costs, curvatures] = [new Float64Array(least.length), new Float64Array(least.length)];
  const linear = model.costVector().costs;
  for (const [place, column] of columns.entries()) costs[place] = linear[column];
  for (const { variable, weight } of squares) {
    if (placeOf[variable.column] >= 0) curvatures[placeOf[variable.column]] += 2 * weight;
  }
  return {
    /** The model's rows and columns that are kept, and the values of all its columns that are not. */
    ...{ rows, columns, fixed: lower },
    ...{ lower: Float64Array.from(least), upper: Float64Array.from(most), costs, curvatures },
    levels: Float64Array.from(levels),
    ...{ rowOf: Int32Array.from(rowOf), columnOf: Int32Array.from(columnOf) },
    ...{ weights: Float64Array.from(weights), curved: Uint8Array.from(curved) },
  };
}

/** What a coefficient multiplies. */
export function termAt(value: number, isCurved: number): number {
  return isCurved ? value * Math.abs(value) : value;
}

/** The model's bounds, with each variable fixed that is in a row which holds only at one end of its range. */
function forcedBounds(model: Model, curvedAt: Uint8Array) {
  const { starts, indices, values } = model.matrix;
  const [lower, upper] = [Float64Array.from(model.columns.lower), Float64Array.from(model.columns.upper)];
  for (let changed = true; changed; ) {
    changed = false;
    for (let row = starts.length - 2; row >= 0; row--) {
      let [least, most] = [0, 0];
      for (let at = starts[row]; at < starts[row + 1]; at++) {
        const one = values[at] * termAt(lower[indices[at]], curvedAt[at]);
        const other = values[at] * termAt(upper[indices[at]], curvedAt[at]);
        least += Math.min(one, other);
        most += Math.max(one, other);
      }
      const [under, over] = [model.rows.upper[row] - least, most - model.rows.lower[row]];
      if (Math.min(under, over) < -100 * NO_ROOM) return undefined;
      if (!(Math.min(under, over) <= NO_ROOM) || least === most) continue;
      for (let at = starts[row]; at < starts[row + 1]; at++) {
        const column = indices[at];
        if (values[at] > 0 === under <= NO_ROOM) upper[column] = lower[column];
        else lower[column] = upper[column];
      }
      changed = true;
    }
  }
  return { lower, upper };
}
