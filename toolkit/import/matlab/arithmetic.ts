/** MATLAB's arithmetic, as far as it works value by value on real numbers. */
import type { Cursor } from "./cursor.js";
import type { Token } from "./tokens.js";

/** Whole columns of a table, with the values row after row. */
export interface Columns {
  width: number;
  values: Float64Array;
}

export type Operand = number | Columns;

/** The values that a file's arithmetic may read, work out and write, in all. It bounds both time and memory. */
const MAX_WORK = 20_000_000;

const { abs, sqrt, exp, log, sin, cos, tan, asin, acos, atan } = Math;
export const FUNCTIONS = new Map(Object.entries({ abs, sqrt, exp, log, sin, cos, tan, asin, acos, atan }));

const OPERATORS: Record<string, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "^": (a, b) => a ** b,
};

export const isScalar = (operand: Operand) => typeof operand === "number";

export const valueAt = (operand: Operand, i: number) => (isScalar(operand) ? operand : operand.values[i]);

export class Arithmetic {
  #work = 0;

  constructor(private readonly cursor: Cursor) {}

  spend(at: Token, values: number): void {
    this.#work += values;
    if (this.#work > MAX_WORK) {
      this.cursor.refuse(
        at,
        `The file's arithmetic works on more than the limit of ${MAX_WORK} values.`,
        "Write the values out, for example with MATPOWER's savecase.",
      );
    }
  }

  /** As in MATLAB, one row of one column is a scalar. */
  build(at: Token, height: number, width: number, valueFor: (i: number) => number): Operand {
    this.spend(at, height * width);
    if (height * width === 1) return valueFor(0);
    return { width, values: new Float64Array(height * width).map((_, i) => valueFor(i)) };
  }

  apply(at: Token, operation: (a: number, b: number) => number, left: Operand, right: Operand = 0): Operand {
    const valueFor = (i: number) => {
      const [a, b] = [valueAt(left, i), valueAt(right, i)];
      const result = operation(a, b);
      if (Number.isNaN(result) && !Number.isNaN(a) && !Number.isNaN(b))
        this.cursor.refuse(at, `The result of "${at.text}" is not a real number.`, "Check its values.");
      return result;
    };
    const shape = isScalar(left) ? right : left;
    if (isScalar(shape)) return valueFor(0);
    const height = shape.values.length / shape.width;
    this.checkFits(at, right, height, shape.width);
    return this.build(at, height, shape.width, valueFor);
  }

  operate(operator: Token, left: Operand, right: Operand): Operand {
    const { text } = operator;
    const isMatrixAlgebra =
      (text === "*" && !isScalar(left) && !isScalar(right)) ||
      (text === "/" && !isScalar(right)) ||
      (text === "^" && !(isScalar(left) && isScalar(right)));
    if (isMatrixAlgebra) {
      this.cursor.refuse(
        operator,
        `On these columns "${text}" is matrix algebra, which is not evaluated.`,
        `Write ".${text}" to work value by value.`,
      );
    }
    return this.apply(operator, OPERATORS[text.slice(-1)], left, right);
  }

  /** A scalar fits any size. */
  checkFits(at: Token, operand: Operand, height: number, width: number): void {
    if (isScalar(operand) || (operand.width === width && operand.values.length === height * width)) return;
    this.cursor.refuse(
      at,
      `The two sides of "${at.text}" differ in size: ${height} by ${width}, and ${operand.values.length / operand.width} by ${operand.width}.`,
      "Give both the same rows and columns.",
    );
  }
}
