import { sum, times, type Variable } from "./expression.js";
import { Model } from "./model.js";
import { ROW_TOLERANCE } from "./safeguards.js";
import type { Solution } from "./solution.js";

/** Passes over the rows. Each can fix variables that let the next drop more rows. */
const PASSES = 3;

/**
 * What is left of a model when only some of its variables may move from a solution, as a small model of its own with
 * the same objective. Rows that can no longer bind are left out, and rows of one variable become its bounds.
 */
export class Part {
  readonly model = new Model();
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly own = new Map<number, Variable>();
  private rowsSeen: number;

  constructor(
    private readonly whole: Model,
    private readonly held: Solution,
    free: (variable: Variable) => boolean,
  ) {
    const { columns, implied } = whole;
    const values = held.columnValues;
    [this.lower, this.upper] = [Float64Array.from(columns.lower), Float64Array.from(columns.upper)];
    const { lower, upper } = this;
    for (const column of lower.keys()) {
      if (!free({ column })) [lower[column], upper[column]] = [values[column], values[column]];
    }
    let rows = [...whole.rows.lower.keys()];
    for (let pass = 0; pass < PASSES; pass++) rows = rows.filter((row) => !this.absorb(row));

    const { costs, offset } = whole.costVector();
    let constant = offset;
    for (const [column, cost] of costs.entries()) {
      if (lower[column] >= upper[column]) constant += cost * lower[column];
      else {
        const variable = this.model.variable({ min: lower[column], max: upper[column] });
        if (columns.integer[column] && !implied.has(column)) this.model.makeBinary(variable);
        this.own.set(column, variable);
        this.model.addCost(times(cost, variable));
      }
    }
    this.model.addCost(constant);
    for (const row of rows) this.copy(row);
    this.rowsSeen = whole.rows.lower.length;
  }

  /** Takes in the rows that the whole model has gained since. */
  catchUp(): void {
    while (this.rowsSeen < this.whole.rows.lower.length) this.copy(this.rowsSeen++);
  }

  /** A solution of the part, as one of the whole model. It has no duals. */
  inWhole(solution: Solution): Solution {
    const values = this.lower.slice();
    for (const [column, variable] of this.own) values[column] = solution.value(variable);
    return this.held.movedTo(solution.objective, values);
  }

  /** Says whether the variables' bounds can stand for a row, and tightens them so that they do. */
  private absorb(row: number): boolean {
    const { lower, upper } = this;
    const { starts, indices, values } = this.whole.matrix;
    const [min, max] = [this.whole.rows.lower[row], this.whole.rows.upper[row]];
    let [least, most, fixed, open, last] = [0, 0, 0, 0, 0];
    for (let place = starts[row]; place < starts[row + 1]; place++) {
      const column = indices[place];
      const value = values[place];
      least += value * (value > 0 ? lower : upper)[column];
      most += value * (value > 0 ? upper : lower)[column];
      if (lower[column] >= upper[column]) fixed += value * lower[column];
      else [open, last] = [open + 1, place];
    }
    if (open === 0 || (least >= min - ROW_TOLERANCE && most <= max + ROW_TOLERANCE)) return true;
    const forced = least >= max - ROW_TOLERANCE ? 1 : most <= min + ROW_TOLERANCE ? -1 : 0;
    if (forced !== 0) {
      for (let place = starts[row]; place < starts[row + 1]; place++) {
        const column = indices[place];
        if (forced * values[place] > 0) upper[column] = lower[column];
        else lower[column] = upper[column];
      }
    } else if (open === 1) {
      const column = indices[last];
      const ends = [min, max].map((end) => (end - fixed) / values[last]);
      lower[column] = Math.max(lower[column], Math.min(...ends));
      upper[column] = Math.min(upper[column], Math.max(...ends));
    }
    return forced !== 0 || open === 1;
  }

  private copy(row: number): void {
    const { matrix, rows } = this.whole;
    const terms = [];
    for (let place = matrix.starts[row]; place < matrix.starts[row + 1]; place++) {
      const column = matrix.indices[place];
      terms.push(times(matrix.values[place], this.own.get(column) ?? this.lower[column]));
    }
    this.model.between(rows.lower[row], sum(terms), rows.upper[row]);
  }
}

/** Spreads labels, row by row, to the variables that share a row with a labelled one. Any other has NaN. */
export function labelsFrom(model: Model, known: [Variable, number][]): (variable: Variable) => number {
  const labels = model.columns.lower.map(() => Number.NaN);
  for (const [{ column }, label] of known) labels[column] = label;
  const { starts, indices } = model.matrix;
  for (const row of model.rows.lower.keys()) {
    const columns = indices.slice(starts[row], starts[row + 1]);
    const source = columns.find((column) => !Number.isNaN(labels[column]));
    if (source !== undefined)
      for (const column of columns) if (Number.isNaN(labels[column])) labels[column] = labels[source];
  }
  return ({ column }) => labels[column];
}
