import { type Expression, sum, times, type Variable } from "../../../lib/solver/expression.js";
import type { Model } from "../../../lib/solver/model.js";
import type { Unit, UnitState } from "../case/types.js";
import type { Availability } from "./availability.js";

/** One unit's day. Each list has an entry for each period. */
export interface UnitVariables {
  unit: Unit;
  before: UnitState;
  available: Availability[];
  on: Variable[];
  start: Variable[];
  stop: Variable[];
  /** Output above the minimum. Rows are tighter and sparser in these terms. */
  above: Variable[];
  output: Expression[];
  /** Left out where the period needs no reserve. */
  reserve: (Variable | undefined)[];
}

export function addUnitVariables(
  model: Model,
  unit: Unit,
  before: UnitState,
  available: Availability[],
  reserveNeeded: number[],
): UnitVariables {
  const on = available.map(({ on }) => model.binary({ min: Number(on ?? 0), max: Number(on ?? 1) }));
  const above = available.map(({ ceiling }) => model.variable({ max: ceiling - unit.minOutput }));
  return {
    unit,
    before,
    available,
    on,
    start: on.map(() => model.binary()),
    stop: on.map(() => model.binary()),
    above,
    output: on.map((_, t) => sum(times(unit.minOutput, on[t]), above[t])),
    reserve: reserveNeeded.map((needed) => (needed > 0 ? model.variable() : undefined)),
  };
}

/** The minimum up time that rows may rely on. A must-run unit stops only by tripping, which waives it. */
export function shortestRun({ mustRun, minUp }: Unit): number {
  return mustRun ? 1 : Math.max(1, Math.ceil(minUp));
}
