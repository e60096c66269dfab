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
  return { parts: parts.flat() };
}

export function times(factor: number, of: Expression): Expression {
  return { factor, of };
}

export function minus(left: Expression, right: Expression): Expression {
  return { parts: [left, times(-1, right)] };
}

/** An expression multiplied out: one coefficient for each column, and a constant. */
export interface Terms {
  coefficients: Map<number, number>;
  constant: number;
}

export function expand(expression: Expression): Terms {
  const terms: Terms = { coefficients: new Map(), constant: 0 };
  collect(expression, 1, terms);
  return terms;
}

function collect(expression: Expression, factor: number, terms: Terms): void {
  if (factor === 0) return;
  if (typeof expression === "number") terms.constant += factor * expression;
  else if ("column" in expression) {
    terms.coefficients.set(expression.column, (terms.coefficients.get(expression.column) ?? 0) + factor);
  } else if ("of" in expression) collect(expression.of, factor * expression.factor, terms);
  else for (const part of expression.parts) collect(part, factor, terms);
}
