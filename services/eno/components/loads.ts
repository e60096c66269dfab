import { checkReferences } from "../../../lib/case/checks.js";
import { component } from "../../../lib/case/component.js";
import type { Model } from "../../../lib/solver/model.js";
import type { Solution } from "../../../lib/solver/solution.js";
import { column, ID, name, number, profileName } from "../../../lib/tables/fields.js";
import { withinDay } from "../../../lib/time/horizon.js";
import type { PowerLoad } from "../case/types.js";
import { addDemandResponse, type Response, rulesInPeriods } from "../model/constraints/demand-response.js";
import type { Forecast } from "../model/forecast.js";
import type { PowerDay } from "../model/types.js";

export interface Solved {
  solution: Solution;
  forecast: Forecast;
  response: Response;
  scale: number;
  /** MW, where it has a price. */
  reserveShortfall?: number;
}

export const loads = component({
  table: "loads",
  noun: "load",
  columns: {
    id: ID,
    bus: column(name, "Where it draws."),
    demand: column(number(), "Multiplied by the profile. A negative load is a fixed injection.", "MW"),
    profile: column(profileName, "A column of `power/profiles.csv`."),
  },
  changes: { columns: { demand: "higher" }, outage: { fields: { demand: 0 }, means: "It draws nothing." } },
  read(table, { tables, profiles }): PowerLoad[] {
    checkReferences(table, "bus", tables.buses);
    return table.rows.map((row) => ({ ...row.values, profile: profiles.signed(row, "profile") }));
  },
  results: {
    summedAs: "demand",
    about:
      "The whole system's demand before and after demand response. A `price_change` of 0.1 is 10% dearer. `reserve_shortfall`, in MW, is there where the case has a `reserveShortfallCost`.",
    columns: ["initial", "adjusted", "price_change"],
    optionalColumns: ["reserve_shortfall"],
    cells: ({ solution, forecast: { demand }, response, scale, reserveShortfall }: Solved, _, t) => ({
      initial: demand[t],
      adjusted: demand[t] * scale,
      price_change: solution.value(response.priceChange[t]) + 0,
      ...(reserveShortfall !== undefined && { reserve_shortfall: reserveShortfall }),
    }),
  },
});

/** How the loads answer prices, unless that is `settled` already. The rules are a day's, so look-ahead has none. */
export function addResponse(
  model: Model,
  { power, settings }: PowerDay,
  { horizon, periods, demand }: Forecast,
  settled?: Response,
): Response {
  const rules = settings.demandResponse ? power.demandResponse : undefined;
  const response =
    settled ??
    (rules && addDemandResponse(model, rulesInPeriods(horizon, rules), withinDay(horizon, demand)));
  return {
    priceChange: periods.map((t) => response?.priceChange[t] ?? 0),
    loadChange: periods.map((t) => response?.loadChange[t] ?? 0),
  };
}
