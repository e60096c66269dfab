/** A decision variable. Only `lib/solver` reads its column. */
export interface Variable {
  readonly column: number;
}

interface Sum {
  readonly parts: readonly Expression[];
}

interface Product {
  readonly factor: number;
  readonly of: Expression;
}

/** A linear expression, kept as a tree until a model takes it. */
export type Expression = number | Variable | Sum | Product;

/** Adds expressions, and lists of them. */
export function sum(...parts: (Expression | readonly Expression[])[]): Expression {
  // `concat` flattens as `flat` does, several times faster.
  return { parts: ([] as Expression[]).concat(...parts) };
}

export function times(factor: number, of: Expression): Expression {
  return { factor, of };
}

export function minus(left: Expression, right: Expression): Expression {
  return { parts: [left, times(-1, right)] };
}

/** Visits each variable of an expression, as often as it occurs, and returns the constant that is left. */
export function forEachTerm(
  expression: Expression,
  visit: (column: number, coefficient: number) => void,
  factor = 1,
): number {
  if (factor === 0) return 0;
  if (typeof expression === "number") return factor * expression;
  if ("of" in expression) return forEachTerm(expression.of, visit, factor * expression.factor);
  let constant = 0;
  if ("column" in expression) visit(expression.column, factor);
  else for (const part of expression.parts) constant += forEachTerm(part, visit, factor);
  return constant;
}
