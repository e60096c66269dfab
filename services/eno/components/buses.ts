import { checkHasRows } from "../../../lib/case/checks.js";
import { component } from "../../../lib/case/component.js";
import { type Expression, sum, times } from "../../../lib/solver/expression.js";
import type { Model } from "../../../lib/solver/model.js";
import type { Solution } from "../../../lib/solver/solution.js";
import { column, name } from "../../../lib/tables/fields.js";
import type { Bus, PowerCase } from "../case/types.js";
import type { Response } from "../model/constraints/demand-response.js";
import { addShedding } from "../model/constraints/shedding.js";
import type { Forecast } from "../model/forecast.js";
import { tidy } from "../model/tidy.js";

export interface Solved {
  power: PowerCase;
  solution: Solution;
  forecast: Forecast;
  shed: Expression[][];
  /** What demand response multiplies the period's demand by. */
  scale: number;
  prices: number[];
}

export const buses = component({
  table: "buses",
  noun: "bus",
  columns: { id: column(name, "The buses may form several islands.") },
  read(table): Bus[] {
    checkHasRows(table, "bus");
    return table.rows.map(({ values: { id } }) => ({ id }));
  },
  results: {
    about: "`demand` is after demand response. `price` is per MWh, with the commitment fixed.",
    columns: ["demand", "shed", "price"],
    cells: ({ power, solution, forecast: { busDemand }, shed, scale, prices }: Solved, bus, t) => ({
      demand: busDemand[bus][t] * scale,
      shed: tidy(solution.value(shed[bus][t])),
      // One more MW of demand can always be shed, though the dual takes the room for shedding as given.
      price: Math.min(prices[bus], busDemand[bus][t] > 0 ? power.sheddingCost : Infinity) + 0,
    }),
  },
});

/** The load that each bus sheds in each period, at its cost. */
export function addShedLoad(
  model: Model,
  power: PowerCase,
  { periods, busDemand }: Forecast,
  { loadChange }: Response,
): Expression[][] {
  const shed = busDemand.map((demand) => periods.map((t) => addShedding(model, demand[t], loadChange[t])));
  model.addCost(times(power.sheddingCost, sum(shed.flat())));
  return shed;
}
