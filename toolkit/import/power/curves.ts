import type { Place } from "../../../lib/tables/problems.js";
import type { DraftHalf, Row } from "../draft.js";

export interface Point {
  output: number;
  value: number;
}

function slope(from: Point, to: Point): number {
  return (to.value - from.value) / (to.output - from.output);
}

/** The highest convex curve under points of rising output, and the most that a point lies above it. */
export function lowerHull(points: Point[]): { hull: Point[]; excess: number } {
  const kept: number[] = [];
  for (const [index, point] of points.entries()) {
    while (kept.length >= 2) {
      const [before, last] = kept.slice(-2).map((i) => points[i]);
      if (slope(before, last) <= slope(last, point)) break;
      kept.pop();
    }
    kept.push(index);
  }
  let excess = 0;
  for (let k = 1; k < kept.length; k++) {
    const [from, to] = [points[kept[k - 1]], points[kept[k]]];
    for (const { output, value } of points.slice(kept[k - 1] + 1, kept[k])) {
      excess = Math.max(excess, value - from.value - slope(from, to) * (output - from.output));
    }
  }
  return { hull: kept.map((i) => points[i]), excess };
}

/** What a unit's row says of its cost, and the most that one more MWh can cost. */
export interface UnitCost {
  cells: Row["cells"];
  marginal: number;
}

/** Writes a convex piecewise cost. A single point is a fixed cost. */
export function addCurve(half: DraftHalf, at: Place, unit: string, hull: Point[]): UnitCost {
  if (hull.length === 1) return { cells: { a: hull[0].value, b: 0, c: 0 }, marginal: 0 };
  for (const point of hull) half.add("curves", at, { unit, ...point });
  const [before, last] = hull.slice(-2);
  return { cells: { a: undefined, b: undefined, c: undefined }, marginal: slope(before, last) };
}
