import { total } from "../../../../lib/numbers.js";
import { valueAt } from "../curve.js";
import type { PowerProblem } from "../problem.js";
import { unitAt } from "../unit-changes.js";

/** A first guess at each period's price: the average cost of the last unit that it needs, all at full output. */
export function meritOrderPrices({ units, forecast }: PowerProblem): number[] {
  return forecast.periods.map((t) => {
    const offers = units
      .filter(({ available }) => available[t].on !== false && available[t].ceiling > 0)
      .map((day) => {
        const { available, fuelPrices } = day;
        const size = available[t].ceiling;
        return { size, price: (fuelPrices[t] * valueAt(unitAt(day, t).curve, size)) / size };
      })
      .sort((a, b) => a.price - b.price);
    const renewable = total(forecast.renewables.map((ranges) => ranges[t].max));
    let needed = forecast.demand[t] + forecast.reserve[t] - renewable;
    for (const { size, price } of offers) {
      needed -= size;
      if (needed <= 0) return price;
    }
    return offers.at(-1)?.price ?? 0;
  });
}
