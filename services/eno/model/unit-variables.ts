import { type Expression, sum, times, type Variable } from "../../../lib/solver/expression.js";
import type { Model } from "../../../lib/solver/model.js";
import type { Unit, UnitState } from "../case/types.js";
import type { Availability } from "./availability.js";
import { type UnitRules, unitAt } from "./unit-changes.js";

/** What a unit faces on one day. Each list has an entry for each period. */
export interface UnitDay extends UnitRules {
  /** In periods. */
  before: UnitState;
  available: Availability[];
  /** What the objective multiplies the unit's curve by: a gas price, or 1 where the curve is a cost. */
  fuelPrices: number[];
  /** Its reserve counts only as far as its gas could fuel it. */
  reserveNeedsGas?: boolean;
}

export interface UnitVariables extends UnitDay {
  on: Variable[];
  start: Variable[];
  stop: Variable[];
  /** Output above the minimum. Rows are tighter and sparser in these terms. */
  above: Variable[];
  output: Expression[];
  /** Left out where the period needs no reserve. */
  reserve: (Variable | undefined)[];
}

export function addUnitVariables(model: Model, day: UnitDay, reserveNeeded: number[]): UnitVariables {
  const { available } = day;
  const on = available.map(({ on }) => model.binary({ min: Number(on ?? 0), max: Number(on ?? 1) }));
  const above = available.map(({ ceiling }, t) =>
    model.variable({ max: ceiling - unitAt(day, t).minOutput }),
  );
  return {
    ...day,
    on,
    start: on.map(() => model.impliedBinary()),
    stop: on.map(() => model.impliedBinary()),
    above,
    output: on.map((_, t) => sum(times(unitAt(day, t).minOutput, on[t]), above[t])),
    reserve: reserveNeeded.map((needed) => (needed > 0 ? model.variable() : undefined)),
  };
}

/** The most that output and reserve may add up to in period `t`, apart from the ramps. */
export function reserveCeiling(day: UnitDay, t: number): number {
  return day.reserveNeedsGas ? day.available[t].ceiling : unitAt(day, t).maxOutput;
}

/** The minimum up time that rows may rely on. A must-run unit stops only by tripping, which waives it. */
export function shortestRun({ mustRun, minUp }: Unit): number {
  return mustRun ? 1 : Math.max(1, Math.ceil(minUp));
}

/** The span of periods whose limits one row may join. A unit that changes has other limits in the next period. */
export function steadyRun({ unit, changed }: UnitRules): number {
  return changed ? 1 : shortestRun(unit);
}

/** The periods for which a start keeps a unit on, unless it trips off. */
export function shortestChosenRun({ unit, changed }: UnitRules): number {
  return shortestRun(changed ? { ...unit, mustRun: false } : unit);
}
