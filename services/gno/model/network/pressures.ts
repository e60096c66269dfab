import { minus, sum, type Variable } from "../../../../lib/solver/expression.js";
import type { Model } from "../../../../lib/solver/model.js";
import type { GasPeriod } from "../period.js";
import type { NamedLimit, Square } from "./frame.js";

/** Eqs. 3 and 38, in squared pressures. Soft limits may be broken, by the `breaches` returned. */
export function addPressures(model: Model, { gas, pressureScale }: GasPeriod, soft: boolean) {
  const limits: NamedLimit[] = [];
  const breaches: Variable[] = [];
  const squares = gas.nodes.map(({ id, minPressure, maxPressure }): Square => {
    const min = (minPressure / pressureScale) ** 2;
    const max = Math.min(1, maxPressure / pressureScale) ** 2;
    const within = model.variable({ min, max });
    limits.push({
      on: within,
      lower: `node ${id} pressure_min ${minPressure}`,
      upper: `node ${id} pressure_max ${Math.min(maxPressure, pressureScale)}`,
    });
    if (!soft) return { value: within, min, max };
    const [under, over] = [model.variable(), model.variable()];
    const value = minus(sum(within, over), under);
    model.between(0, value, 2);
    breaches.push(under, over);
    return { value, min: 0, max: 2 };
  });
  return { squares, breaches, limits };
}
