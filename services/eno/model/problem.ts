import type { GasPlan } from "../../../lib/run/coupling.js";
import { type Expression, sum, times } from "../../../lib/solver/expression.js";
import type { Model } from "../../../lib/solver/model.js";
import { availability } from "./availability.js";
import { addOutputLimits } from "./constraints/output-limits.js";
import { addRamps } from "./constraints/ramps.js";
import { RunningCurve } from "./constraints/running-curve.js";
import { addStartupCosts } from "./constraints/startup-costs.js";
import { addUpDownTimes } from "./constraints/up-down-times.js";
import { effortFor } from "./effort.js";
import { type Forecast, forecastDay } from "./forecast.js";
import { addSystem, type System, type SystemOptions } from "./system.js";
import type { PowerDay } from "./types.js";
import { stateInPeriods, unitInPeriods } from "./unit-periods.js";
import { addUnitVariables, type UnitVariables } from "./unit-variables.js";

export interface PowerOptions extends SystemOptions {
  /** The GNO's limits. The contract's `maxGas` holds with or without them. */
  limits?: GasPlan;
  /** False leaves the units' gas bill out of the objective. */
  gasBill?: boolean;
  /** `gasPrices[unit][t]` takes the place of the contract's price in the objective. */
  gasPrices?: number[][];
  /** Only units that are on in `committed[unit][t]` may run. */
  committed?: boolean[][];
}

/** A day's power problem inside a model. The last index of a table is the period. */
export interface PowerProblem extends System {
  model: Model;
  day: PowerDay;
  options: PowerOptions;
  forecast: Forecast;
  units: UnitVariables[];
  curves: RunningCurve[];
  /** Each coupling unit's gas per hour, in the contract's order. */
  gas: Expression[][];
}

/**
 * Adds eq. 9-32 to a model, which may hold other rows and costs too. Solve it with `solveCommitment`.
 * The objective adds up each period's money per hour, so duals are prices per MWh however long a period is.
 */
export function addPowerProblem(model: Model, day: PowerDay, options: PowerOptions = {}): PowerProblem {
  const forecast = forecastDay(day);
  const { units, curves, gas } = addUnits(model, day, forecast, options);
  const supplies = units.map(({ unit, output }) => ({ bus: unit.bus, output }));
  const reserve = forecast.periods.map((t) => sum(units.map((variables) => variables.reserve[t] ?? 0)));
  const system = addSystem(model, day, forecast, { supplies, reserve }, options);
  return { model, day, options, forecast, units, curves, gas, ...system };
}

function addUnits(
  model: Model,
  day: PowerDay,
  { horizon, periods, reserve }: Forecast,
  { limits, gasBill = true, gasPrices, committed }: PowerOptions,
): Pick<PowerProblem, "units" | "curves" | "gas"> {
  const { contract } = day.power;
  const curveError = effortFor(day).firstGap / 2;
  const curves: RunningCurve[] = [];
  const gas = contract.units.map(() => periods.map((): Expression => 0));
  const units = day.power.units.map((hourly, index) => {
    const unit = unitInPeriods(horizon, hourly);
    const before = stateInPeriods(horizon, day.states[index]);
    const coupling = unit.fuel === "gas" ? contract.units.findIndex(({ id }) => id === unit.id) : -1;
    const terms = contract.units[coupling];
    const gasLimits = periods.map((t) =>
      Math.min(terms?.maxGas ?? Infinity, limits?.[coupling]?.[t] ?? Infinity),
    );
    const available = availability(unit, before, gasLimits);
    for (const t of periods) if (committed?.[index][t] === false) available[t].on ??= false;

    const fuelPrices = periods.map((t) => {
      if (!terms) return 1;
      return gasBill ? (gasPrices?.[coupling]?.[t] ?? terms.price) : 0;
    });

    const variables = addUnitVariables(model, { unit, before, available, fuelPrices }, reserve);
    addUpDownTimes(model, variables);
    addOutputLimits(model, variables);
    addRamps(model, variables);
    addStartupCosts(model, variables);
    const own = periods.map((t) => new RunningCurve(model, variables, t, curveError));
    const values = own.map(({ value }) => value);
    curves.push(...own);
    if (terms) gas[coupling] = values;
    model.addCost(sum(values.map((value, t) => times(fuelPrices[t], value))));
    return variables;
  });
  return { units, curves, gas };
}
