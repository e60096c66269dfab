import { type Expression, forEachTerm, minus, sum, type Variable } from "./expression.js";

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

/** An objective as a cost for each column, and a constant. */
export interface CostVector {
  costs: Float64Array;
  offset: number;
}

/** A linear or mixed-integer minimisation, built one statement at a time. It holds no solver memory. */
export class Model {
  readonly columns = { lower: [] as number[], upper: [] as number[], integer: [] as boolean[] };
  readonly rows = { lower: [] as number[], upper: [] as number[] };
  /** Compressed sparse rows. */
  readonly matrix = { starts: [0], indices: [] as number[], values: [] as number[] };
  /** The columns of the binaries that the solver need not branch on. */
  readonly implied = new Set<number>();
  /** The coefficients that may change between solves, each with its place in the matrix. */
  readonly adjustables: { row: number; column: number; place: number }[] = [];
  private costs: Expression[] = [];
  private vector?: CostVector;
  /** Each column's latest place in the matrix. */
  private readonly places: number[] = [];

  variable({ min = 0, max = Infinity }: Bounds = {}): Variable {
    this.columns.lower.push(min);
    this.columns.upper.push(max);
    this.places.push(-1);
    return { column: this.columns.integer.push(false) - 1 };
  }

  binary({ min = 0, max = 1 }: Bounds = {}): Variable {
    const variable = this.variable({ min, max });
    this.makeBinary(variable);
    return variable;
  }

  /** From now on, a variable between 0 and 1 must be whole. */
  makeBinary({ column }: Variable): void {
    this.columns.integer[column] = true;
  }

  /** A binary that the rows make whole wherever the other binaries are. */
  impliedBinary(): Variable {
    const variable = this.binary();
    this.implied.add(variable.column);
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

  /** Runs `use`, and then undoes what it did to the variables' bounds. */
  keepingBounds<T>(use: () => T): T {
    const { columns } = this;
    const [lower, upper] = [columns.lower.slice(), columns.upper.slice()];
    try {
      return use();
    } finally {
      columns.lower = lower.concat(columns.lower.slice(lower.length));
      columns.upper = upper.concat(columns.upper.slice(upper.length));
    }
  }

  between(min: number, expression: Expression, max: number): Constraint {
    const { starts, indices, values } = this.matrix;
    const first = indices.length;
    const constant = forEachTerm(expression, (column, coefficient) => {
      const place = this.places[column];
      if (place >= first && indices[place] === column) values[place] += coefficient;
      else {
        this.places[column] = indices.push(column) - 1;
        values.push(coefficient);
      }
    });
    for (let place = values.indexOf(0, first); place >= 0; place = values.indexOf(0, place)) {
      indices.splice(place, 1);
      values.splice(place, 1);
    }
    starts.push(indices.length);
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

  /** Replaces the bounds of a row's variable part. */
  boundRow({ row }: Constraint, min: number, max: number): void {
    this.rows.lower[row] = min;
    this.rows.upper[row] = max;
  }

  /** Gives a function that changes a variable's coefficient in a row that holds it. Solvers keep their basis. */
  adjustable({ row }: Constraint, { column }: Variable): (coefficient: number) => void {
    const { starts, indices, values } = this.matrix;
    const place = indices.indexOf(column, starts[row]);
    if (place < 0 || place >= starts[row + 1]) throw new RangeError("The row does not hold the variable.");
    this.adjustables.push({ row, column, place });
    return (coefficient) => {
      values[place] = coefficient;
    };
  }

  boundsOf({ column }: Variable): Required<Bounds> {
    return { min: this.columns.lower[column], max: this.columns.upper[column] };
  }

  /** Stops a row from binding. */
  drop(row: Constraint): void {
    this.boundRow(row, -Infinity, Infinity);
  }

  /** Adds a term to the objective. */
  addCost(cost: Expression): void {
    this.costs.push(cost);
    this.vector = undefined;
  }

  /** Replaces the objective. */
  minimise(cost: Expression): void {
    this.costs = [cost];
    this.vector = undefined;
  }

  /** Its rows and variables together. Neither is ever removed. */
  get size(): number {
    return this.rows.lower.length + this.columns.lower.length;
  }

  get objective(): Expression {
    return sum(this.costs);
  }

  /** It is the same object until the objective or the number of variables changes. */
  costVector(): CostVector {
    if (this.vector?.costs.length === this.columns.lower.length) return this.vector;
    const costs = new Float64Array(this.columns.lower.length);
    const offset = forEachTerm({ parts: this.costs }, (column, cost) => {
      costs[column] += cost;
    });
    this.vector = { costs, offset };
    return this.vector;
  }
}
