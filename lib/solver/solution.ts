import { type Expression, forEachTerm, type Variable } from "./expression.js";
import type { Constraint } from "./model.js";

/** A point that satisfies a model. */
export class Solution {
  constructor(
    /** `optimal`: proven within the gap asked for. `limit`: a work or time limit ended the search. */
    readonly status: "optimal" | "limit",
    readonly objective: number,
    /** No point costs less than this. */
    readonly bound: number,
    readonly columnValues: Float64Array,
    private readonly rowDuals: Float64Array,
    private readonly columnDuals: Float64Array,
  ) {}

  value(expression: Expression): number {
    if (typeof expression === "object" && "column" in expression) return this.columnValues[expression.column];
    let value = 0;
    const constant = forEachTerm(expression, (column, coefficient) => {
      value += coefficient * this.columnValues[column];
    });
    return value + constant;
  }

  /** The same solution, with other values for variables that have no cost. */
  with(values: [Variable, number][]): Solution {
    if (values.length === 0) return this;
    const columnValues = this.columnValues.slice();
    for (const [{ column }, value] of values) columnValues[column] = value;
    return new Solution(
      this.status,
      this.objective,
      this.bound,
      columnValues,
      this.rowDuals,
      this.columnDuals,
    );
  }

  /** Another point of the same model, of which nothing is proven. */
  movedTo(objective: number, columnValues: Float64Array): Solution {
    const none = new Float64Array();
    return new Solution("limit", objective, -Infinity, columnValues, none, none);
  }

  /** What one more unit on the row's right-hand side adds to the objective. Only an LP has duals. */
  dual({ row }: Constraint): number {
    return this.rowDuals[row];
  }

  /** What raising the bound that a variable rests on adds to the objective. Only an LP has these. */
  reducedCost({ column }: Variable): number {
    return this.columnDuals[column];
  }
}
