import type { Curve, Unit } from "../../../services/eno/case/types.js";

/** Eqs. 18 and 19: cost or gas per hour of a running unit. */
export function valueAt(curve: Curve, output: number): number {
  if (curve.kind === "quadratic") return curve.a + curve.b * output + curve.c * output ** 2;
  const { points } = curve;
  if (points.length === 1) return points[0].value;
  const end = points.findIndex((point, i) => i > 0 && (point.output >= output || i === points.length - 1));
  const [left, right] = [points[end - 1], points[end]];
  return left.value + ((right.value - left.value) * (output - left.output)) / (right.output - left.output);
}

/** Eq. 20. */
export function startupCost({ startupCosts }: Unit, hoursOff: number): number {
  return (startupCosts.findLast((step) => step.hoursOff <= hoursOff) ?? startupCosts[0])?.cost ?? 0;
}
