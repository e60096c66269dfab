import { type Expression, minus, sum, times } from "../../../lib/solver/expression.js";
import type { Model } from "../../../lib/solver/model.js";
import { withinDay } from "../../../lib/time/horizon.js";
import { addDemandResponse, type Response, rulesInPeriods } from "./constraints/demand-response.js";
import { addShedding } from "./constraints/shedding.js";
import type { Forecast } from "./forecast.js";
import { addNetworkByAngles } from "./network/by-angles.js";
import { addNetworkByShiftFactors } from "./network/by-shift-factors.js";
import { gridOf } from "./network/grid.js";
import { PowerFlow } from "./network/power-flow.js";
import type { Network } from "./network/types.js";
import type { PowerDay } from "./types.js";

export interface SystemOptions {
  /** Writes the whole network into the model at once, instead of adding line limits on demand. */
  angles?: boolean;
  /** Demand response that is already settled. */
  response?: Response;
  /** Power and reserve from nowhere, with which to find out why a day cannot be solved. */
  relief?: { power: Expression[][]; reserve: Expression[] };
}

/** What the units give, by period. */
export interface Generation {
  supplies: { bus: string; output: Expression[] }[];
  reserve: Expression[];
}

/** All of a day but its units. The last index of a table is the period. */
export interface System {
  renewables: Expression[][];
  shed: Expression[][];
  response: Response;
  networks: Network[];
}

/** Eq. 11 and 22-32, with shedding and the reserve requirement. */
export function addSystem(
  model: Model,
  day: PowerDay,
  forecast: Forecast,
  { supplies, reserve }: Generation,
  options: SystemOptions,
): System {
  const { power } = day;
  const { periods, busIndex, busDemand } = forecast;
  const { priceChange, loadChange } = options.response ?? addResponse(model, day, forecast);
  // The rules of demand response are a day's, so look-ahead has none.
  const response = {
    priceChange: periods.map((t) => priceChange[t] ?? 0),
    loadChange: periods.map((t) => loadChange[t] ?? 0),
  };
  const renewables = forecast.renewables.map((ranges) => ranges.map((range) => model.variable(range)));
  const shed = busDemand.map((demand) =>
    periods.map((t) => addShedding(model, demand[t], response.loadChange[t])),
  );
  model.addCost(times(power.sheddingCost, sum(shed.flat())));

  const grid = gridOf(power, busIndex);
  const powerFlow = options.angles || periods.length === 1 ? undefined : PowerFlow.of(grid);
  const networks = periods.map((t) => {
    const supply = shed.map((row, bus) => [row[t], options.relief?.power[bus][t] ?? 0]);
    for (const { bus, output } of supplies) supply[busIndex(bus)].push(output[t]);
    for (const [index, { bus }] of power.renewables.entries())
      supply[busIndex(bus)].push(renewables[index][t]);
    const scale = sum(1, response.loadChange[t]);
    const injections = supply.map((parts, bus) => minus(sum(parts), times(busDemand[bus][t], scale)));
    return powerFlow
      ? addNetworkByShiftFactors(model, powerFlow, injections)
      : addNetworkByAngles(model, grid, injections);
  });
  for (const t of periods.filter((t) => forecast.reserve[t] > 0)) {
    model.atLeast(sum(reserve[t], options.relief?.reserve[t] ?? 0), forecast.reserve[t]);
  }
  return { renewables, shed, response, networks };
}

function addResponse(model: Model, { power, settings }: PowerDay, { horizon, demand }: Forecast): Response {
  if (!settings.demandResponse || !power.demandResponse) return { priceChange: [], loadChange: [] };
  return addDemandResponse(model, rulesInPeriods(horizon, power.demandResponse), withinDay(horizon, demand));
}
