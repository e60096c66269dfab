import { type Expression, sum, times } from "../../../../lib/solver/expression.js";
import type { Model } from "../../../../lib/solver/model.js";

/** A bus may shed up to its demand: `initial`, changed by the fraction `loadChange`. */
export function addShedding(model: Model, initial: number, loadChange: Expression): Expression {
  if (initial <= 0) return 0;
  if (typeof loadChange === "number") return model.variable({ max: Math.max(0, initial * (1 + loadChange)) });
  const shed = model.variable();
  model.atMost(shed, times(initial, sum(1, loadChange)));
  return shed;
}
