import { type Expression, expand, minus, sum, type Variable } from "./expression.js";

/** A row of a model, kept to ask for its dual. */
export interface Constraint {
  readonly row: number;
}

export interface Bounds {
  /** Default 0. */
  min?: number;
  /** Default: none. */
  max?: number;
}

/** A linear or mixed-integer minimisation, built one statement at a time. It holds no solver memory. */
export class Model {
  readonly columns = { lower: [] as number[], upper: [] as number[], integer: [] as boolean[] };
  readonly rows = { lower: [] as number[], upper: [] as number[] };
  /** Compressed sparse rows. */
  readonly matrix = { starts: [0], indices: [] as number[], values: [] as number[] };
  private costs: Expression[] = [];

  variable({ min = 0, max = Infinity }: Bounds = {}): Variable {
    this.columns.lower.push(min);
    this.columns.upper.push(max);
    return { column: this.columns.integer.push(false) - 1 };
  }

  binary({ min = 0, max = 1 }: Bounds = {}): Variable {
    const variable = this.variable({ min, max });
    this.columns.integer[variable.column] = true;
    return variable;
  }

  /** Replaces a variable's bounds. */
  bound({ column }: Variable, min: number, max: number): void {
    this.columns.lower[column] = min;
    this.columns.upper[column] = max;
  }

  fix(variable: Variable, value: number): void {
    this.bound(variable, value, value);
  }

  /** The binaries whose bounds still leave a choice. */
  openBinaries(): Variable[] {
    const { lower, upper, integer } = this.columns;
    return integer.flatMap((is, column) => (is && lower[column] < upper[column] ? [{ column }] : []));
  }

  /** Fixes some variables while `use` runs. */
  whileFixed<T>(variables: Variable[], value: (variable: Variable) => number, use: () => T): T {
    const { lower, upper } = this.columns;
    const before = variables.map(({ column }) => [lower[column], upper[column]] as const);
    for (const variable of variables) this.fix(variable, value(variable));
    try {
      return use();
    } finally {
      for (const [index, variable] of variables.entries()) this.bound(variable, ...before[index]);
    }
  }

  between(min: number, expression: Expression, max: number): Constraint {
    const { coefficients, constant } = expand(expression);
    for (const [column, coefficient] of coefficients) {
      if (coefficient === 0) continue;
      this.matrix.indices.push(column);
      this.matrix.values.push(coefficient);
    }
    this.matrix.starts.push(this.matrix.indices.length);
    this.rows.lower.push(min - constant);
    return { row: this.rows.upper.push(max - constant) - 1 };
  }

  atMost(left: Expression, right: Expression): Constraint {
    return this.between(-Infinity, minus(left, right), 0);
  }

  atLeast(left: Expression, right: Expression): Constraint {
    return this.between(0, minus(left, right), Infinity);
  }

  equal(left: Expression, right: Expression): Constraint {
    return this.between(0, minus(left, right), 0);
  }

  /** Stops a row from binding. */
  drop({ row }: Constraint): void {
    this.rows.lower[row] = -Infinity;
    this.rows.upper[row] = Infinity;
  }

  /** Adds a term to the objective. */
  addCost(cost: Expression): void {
    this.costs.push(cost);
  }

  /** Replaces the objective. */
  minimise(cost: Expression): void {
    this.costs = [cost];
  }

  get objective(): Expression {
    return sum(this.costs);
  }
}
