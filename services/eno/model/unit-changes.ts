import { itemAt } from "../../../lib/case/changes.js";
import type { Horizon } from "../../../lib/time/horizon.js";
import type { Unit } from "../case/types.js";
import { unitInPeriods } from "./unit-periods.js";

/** A unit over one horizon, in periods. */
export interface UnitRules {
  /** As written. Read what `changes.csv` can change through `unitAt`. */
  unit: Unit;
  /** The unit in the period before the horizon, and then in each of its own. Absent where no change is in force. */
  changed?: Unit[];
}

export function unitRules(horizon: Horizon, hourly: Unit): UnitRules {
  const unit = unitInPeriods(horizon, hourly);
  if (!hourly.changes) return { unit };
  const inForce = [-1, ...horizon.periods].map((t) => itemAt(hourly, horizon.elapsed + t));
  if (inForce.every((each) => each === hourly)) return { unit };
  const changed = inForce.map((each, index) => {
    const now = unitInPeriods(horizon, each);
    // A unit that runs at its minimum can always follow that minimum up.
    const rise = each.minOutput - (inForce[index - 1] ?? each).minOutput;
    return { ...now, rampUp: Math.max(now.rampUp, rise) };
  });
  return { unit, changed };
}

/** The unit in period `t`, from -1. Its ramps bound the move into that period. */
export function unitAt({ unit, changed }: UnitRules, t: number): Unit {
  return changed?.[t + 1] ?? unit;
}
