import { checkHasRows, checkOrder } from "../../../lib/case/checks.js";
import { component } from "../../../lib/case/component.js";
import { minus, sum, type Variable } from "../../../lib/solver/expression.js";
import type { Model } from "../../../lib/solver/model.js";
import { column, ID, limit, nonNegative, number, optional, orElse } from "../../../lib/tables/fields.js";
import type { GasNode } from "../case/types.js";
import { type Meter, type NamedLimit, pressureExponent, type Square } from "../model/network/frame.js";
import type { GasPeriod } from "../model/period.js";

/** Metres. No pipeline lies further from sea level. */
const FURTHEST = 12_000;

export const nodes = component({
  table: "nodes",
  noun: "node",
  columns: {
    id: ID,
    pressure_min: column(orElse(nonNegative, 0), "Lowest pressure.", "pressure"),
    pressure_max: column(limit, "Highest pressure.", "pressure"),
    elevation: column(
      optional(orElse(number({ min: -FURTHEST, max: FURTHEST }), undefined, "0")),
      "Height above sea level, within 12,000 either way. Only [pipes](gas-model.md#elevation) feel it.",
      "m",
    ),
  },
  changes: { columns: { pressure_min: "higher", pressure_max: "lower" } },
  read(table): GasNode[] {
    checkHasRows(table, "node");
    checkOrder(table, "pressure_min", "pressure_max");
    return table.rows.map(({ values }) => ({
      id: values.id,
      minPressure: values.pressure_min,
      maxPressure: values.pressure_max,
      ...(values.elevation !== undefined && { elevation: values.elevation }),
    }));
  },
  results: {
    about: "`pressure` is in the case's `pressureUnit`, and `price` is per `gasUnit`.",
    columns: ["pressure", "price"],
    cells: ({ pressure, squares, prices }: Meter & { squares: Square[]; prices: number[] }, index) => ({
      pressure: pressure(squares[index]),
      price: prices[index],
    }),
  },
});

/** Eqs. 3 and 38. Soft limits may be broken, by the `breaches` returned. */
export function addPressures(model: Model, period: GasPeriod, soft: boolean) {
  const { gas, pressureScale } = period;
  const exponent = pressureExponent(period);
  const limits: NamedLimit[] = [];
  const breaches: Variable[] = [];
  const squares = gas.nodes.map(({ id, minPressure, maxPressure }): Square => {
    const min = (minPressure / pressureScale) ** exponent;
    const max = Math.min(1, maxPressure / pressureScale) ** exponent;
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
