import { type Expression, sum } from "../../../lib/solver/expression.js";
import type { Model } from "../../../lib/solver/model.js";
import { addUnits, type UnitOptions } from "../components/units.js";
import type { RunningCurve } from "./constraints/running-curve.js";
import { effortFor } from "./effort.js";
import { type Forecast, forecastDay } from "./forecast.js";
import { addSystem, type System, type SystemOptions } from "./system.js";
import type { PowerDay } from "./types.js";
import type { UnitVariables } from "./unit-variables.js";

export interface PowerOptions extends SystemOptions, UnitOptions {
  /** How far the first tangents may lie under the curves, for a solver that will add none. */
  curveError?: number;
}

/** A day's power problem inside a model. The last index of a table is the period. */
export interface PowerProblem extends System {
  model: Model;
  day: PowerDay;
  options: PowerOptions;
  forecast: Forecast;
  units: UnitVariables[];
  curves: RunningCurve[];
  /** The gas that units would burn with their reserve called, where a shared limit weighs it. */
  reserveCurves: RunningCurve[];
  /** The gas per hour of each of the contract's units, and then of each injection. */
  gas: Expression[][];
}

/**
 * Adds eq. 9-32 to a model, which may hold other rows and costs too. Solve it with `solveCommitment`.
 * The objective adds up each period's money per hour, so duals are prices per MWh however long a period is.
 */
export function addPowerProblem(model: Model, day: PowerDay, options: PowerOptions = {}): PowerProblem {
  const forecast = forecastDay(day);
  const curveError = options.curveError ?? effortFor(day).firstGap / 2;
  const { units, curves, gas } = addUnits(model, day, forecast, options, curveError);
  const supplies = units.map(({ unit, output }) => ({ bus: unit.bus, output }));
  const reserve = forecast.periods.map((t) => sum(units.map((variables) => variables.reserve[t] ?? 0)));
  const system = addSystem(model, day, forecast, { supplies, reserve }, options);
  const injected = system.devices.electrolysers.map((electrolyser) => electrolyser.gas ?? []);
  return {
    model,
    day,
    options,
    forecast,
    units,
    curves,
    reserveCurves: [],
    gas: [...gas, ...injected],
    ...system,
  };
}
