import { clamp } from "../../../lib/numbers.js";
import type { Place } from "../../../lib/tables/problems.js";

/** A generator that burns gas from a node: `a + b·P + c·P²` an hour while it is on. */
export interface Link {
  at: Place;
  unit: string;
  node: string;
  curve: { a: number; b: number; c: number };
  maxGas: number;
  price?: number;
  rank?: number;
}

/** The most that a unit can burn. The curve is convex, so that is at one of its output limits. */
export function fullBurn({ a, b, c }: Link["curve"], { p_min, p_max }: Record<string, unknown>): number {
  return Math.max(0, ...[p_min, p_max].map(Number).map((output) => a + b * output + c * output ** 2));
}

/** The least that a running unit burns: at its minimum output, unless its curve falls at first. */
export function leastBurn({ a, b, c }: Link["curve"], { p_min, p_max }: Record<string, unknown>): number {
  const output = clamp(b < 0 ? -b / (2 * c) : 0, Number(p_min), Number(p_max));
  return Math.max(0, a + b * output + c * output ** 2);
}
