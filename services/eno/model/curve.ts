import { clamp, range } from "../../../lib/numbers.js";
import type { Curve, Unit } from "../case/types.js";

/** The straight line through `value` at `output`. */
export interface Tangent {
  output: number;
  value: number;
  slope: number;
}

const MAX_FIRST_TANGENTS = 16;
const BISECTIONS = 60;

/** At a corner, this is the segment to the right. */
export function tangentAt(curve: Curve, output: number): Tangent {
  if (curve.kind === "quadratic") {
    const { a, b, c } = curve;
    return { output, value: a + b * output + c * output ** 2, slope: b + 2 * c * output };
  }
  const { points } = curve;
  if (points.length === 1) return { output, value: points[0].value, slope: 0 };
  const reached = points.findLastIndex((point) => point.output <= output);
  const segment = clamp(reached, 0, points.length - 2);
  const [left, right] = [points[segment], points[segment + 1]];
  const slope = (right.value - left.value) / (right.output - left.output);
  return { output, value: left.value + slope * (output - left.output), slope };
}

/** Eq. 18, 19: a running unit's cost or gas per hour. */
export function valueAt(curve: Curve, output: number): number {
  return tangentAt(curve, output).value;
}

export function heightOf(tangent: Tangent, output: number): number {
  return tangent.value + tangent.slope * (output - tangent.output);
}

/** Outputs above the minimum whose tangents follow the curve up to `ceiling`, within a relative `error`. */
export function tangentPoints({ curve, minOutput }: Unit, ceiling: number, error: number): number[] {
  if (curve.kind === "piecewise") {
    const corners = curve.points.slice(1, -1).map((point) => point.output);
    return corners.filter((output) => output > minOutput && output < ceiling);
  }
  const span = ceiling - minOutput;
  if (curve.c === 0 || span <= 0) return [];
  // Tangents h apart are at most c·h²/4 under a parabola.
  const spacing = Math.sqrt((4 * error * Math.abs(valueAt(curve, minOutput + span / 2))) / curve.c);
  const count = clamp(Math.ceil(span / spacing), 1, MAX_FIRST_TANGENTS);
  return range(count).map((index) => minOutput + (span * (index + 1)) / count);
}

/** The last output on the way from `from` to `to` at which `holds` is still true. */
function lastWhere(from: number, to: number, holds: (output: number) => boolean): number {
  if (holds(to)) return to;
  let [good, bad] = [from, to];
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (good + bad) / 2;
    if (holds(middle)) good = middle;
    else bad = middle;
  }
  return good;
}

/** The output at which a unit burns least: its minimum, unless its curve falls at first. */
export function leanestOutput({ curve, minOutput, maxOutput }: Unit): number {
  return lastWhere(minOutput, maxOutput, (output) => tangentAt(curve, output).slope < 0);
}

/** Eq. 21, exactly: the outputs that burn at most `gas`. If there are none, this is the leanest output. */
export function outputsWithin(unit: Unit, gas: number): { floor: number; ceiling: number } {
  const fits = (output: number) => valueAt(unit.curve, output) <= gas;
  const leanest = leanestOutput(unit);
  return {
    floor: lastWhere(leanest, unit.minOutput, fits),
    ceiling: lastWhere(leanest, unit.maxOutput, fits),
  };
}
