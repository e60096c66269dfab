import type { GasPlan } from "../../../lib/run/coupling.js";
import { type Expression, minus, sum, times } from "../../../lib/solver/expression.js";
import type { Model } from "../../../lib/solver/model.js";
import { availability } from "./availability.js";
import { addDemandResponse, type Response } from "./constraints/demand-response.js";
import { addOutputLimits } from "./constraints/output-limits.js";
import { addRamps } from "./constraints/ramps.js";
import { RunningCurve } from "./constraints/running-curve.js";
import { addShedding } from "./constraints/shedding.js";
import { addStartupCosts } from "./constraints/startup-costs.js";
import { addUpDownTimes } from "./constraints/up-down-times.js";
import { effortFor } from "./effort.js";
import { type Forecast, forecastDay } from "./forecast.js";
import { addNetworkByAngles } from "./network/by-angles.js";
import { addNetworkByShiftFactors } from "./network/by-shift-factors.js";
import { gridOf } from "./network/grid.js";
import { PowerFlow } from "./network/power-flow.js";
import type { Network } from "./network/types.js";
import type { PowerDay } from "./types.js";
import { addUnitVariables, type UnitVariables } from "./unit-variables.js";

export interface PowerOptions {
  /** The GNO's limits. The contract's `maxGas` holds with or without them. */
  limits?: GasPlan;
  /** False leaves the units' gas bill out of the objective. */
  gasBill?: boolean;
  /** `gasPrices[unit][t]` takes the place of the contract's price in the objective. */
  gasPrices?: number[][];
  /** Writes the whole network into the model at once, instead of adding line limits on demand. */
  angles?: boolean;
  /** Demand response that is already settled. */
  response?: Response;
  /** Only units that are on in `committed[unit][t]` may run. */
  committed?: boolean[][];
  /** Power and reserve from nowhere, with which to find out why a day cannot be solved. */
  relief?: { power: Expression[][]; reserve: Expression[] };
}

/** A day's power problem inside a model. The last index of a table is the period. */
export interface PowerProblem {
  model: Model;
  day: PowerDay;
  forecast: Forecast;
  units: UnitVariables[];
  curves: RunningCurve[];
  /** Each coupling unit's gas per hour, in the contract's order. */
  gas: Expression[][];
  renewables: Expression[][];
  shed: Expression[][];
  response: Response;
  networks: Network[];
}

/** Adds eq. 9-32 to a model, which may hold other rows and costs too. Solve it with `solveCommitment`. */
export function addPowerProblem(model: Model, day: PowerDay, options: PowerOptions = {}): PowerProblem {
  const { power } = day;
  const forecast = forecastDay(day);
  const { periods, busIndex, busDemand } = forecast;
  const { units, curves, gas } = addUnits(model, day, forecast, options);
  const response = options.response ?? addResponse(model, day, forecast);
  const renewables = forecast.renewables.map((ranges) => ranges.map((range) => model.variable(range)));
  const shed = busDemand.map((demand) =>
    periods.map((t) => addShedding(model, demand[t], response.loadChange[t])),
  );
  model.addCost(times(power.sheddingCost, sum(shed.flat())));

  const grid = gridOf(power, busIndex);
  const powerFlow = options.angles || periods.length === 1 ? undefined : PowerFlow.of(grid);
  const networks = periods.map((t) => {
    const supply = shed.map((row, bus) => [row[t], options.relief?.power[bus][t] ?? 0]);
    for (const { unit, output } of units) supply[busIndex(unit.bus)].push(output[t]);
    for (const [index, { bus }] of power.renewables.entries())
      supply[busIndex(bus)].push(renewables[index][t]);
    const scale = sum(1, response.loadChange[t]);
    const injections = supply.map((parts, bus) => minus(sum(parts), times(busDemand[bus][t], scale)));
    return powerFlow
      ? addNetworkByShiftFactors(model, powerFlow, injections)
      : addNetworkByAngles(model, grid, injections);
  });
  for (const t of periods.filter((t) => forecast.reserve[t] > 0)) {
    const held = units.map(({ reserve }) => reserve[t] ?? 0);
    model.atLeast(sum(held, options.relief?.reserve[t] ?? 0), forecast.reserve[t]);
  }
  return { model, day, forecast, units, curves, gas, renewables, shed, response, networks };
}

function addUnits(
  model: Model,
  day: PowerDay,
  { periods, reserve }: Forecast,
  { limits, gasBill = true, gasPrices, committed }: PowerOptions,
): Pick<PowerProblem, "units" | "curves" | "gas"> {
  const { contract } = day.power;
  const curveError = effortFor(day).gap / 2;
  const curves: RunningCurve[] = [];
  const gas = contract.units.map(() => periods.map((): Expression => 0));
  const units = day.power.units.map((unit, index) => {
    const coupling = unit.fuel === "gas" ? contract.units.findIndex(({ id }) => id === unit.id) : -1;
    const terms = contract.units[coupling];
    const gasLimits = periods.map((t) =>
      Math.min(terms?.maxGas ?? Infinity, limits?.[coupling]?.[t] ?? Infinity),
    );
    const available = availability(unit, day.states[index], gasLimits);
    for (const t of periods) if (committed?.[index][t] === false) available[t].on ??= false;

    const variables = addUnitVariables(model, unit, day.states[index], available, reserve);
    addUpDownTimes(model, variables);
    addOutputLimits(model, variables);
    addRamps(model, variables);
    addStartupCosts(model, variables);
    const own = periods.map((t) => new RunningCurve(model, variables, t, curveError));
    const values = own.map(({ value }) => value);
    curves.push(...own);
    if (terms) gas[coupling] = values;
    const price = (t: number) => gasPrices?.[coupling]?.[t] ?? terms?.price ?? 1;
    if (!terms || gasBill) model.addCost(sum(values.map((value, t) => times(price(t), value))));
    return variables;
  });
  return { units, curves, gas };
}

function addResponse(model: Model, { power, settings }: PowerDay, { demand }: Forecast): Response {
  if (settings.demandResponse && power.demandResponse)
    return addDemandResponse(model, power.demandResponse, demand);
  const none = demand.map(() => 0);
  return { priceChange: none, loadChange: none };
}
