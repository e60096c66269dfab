import type { Carried } from "../../../lib/case/carried.js";
import { withinCapacity } from "../../../lib/inputs/levels.js";
import type { DayBook } from "../../../lib/operator/day-book.js";
import type { DayReport } from "../../../lib/run/summary.js";
import type { PowerCase, UnitState } from "../case/types.js";
import { initialStates } from "../components/units.js";
import type { PowerDay, PowerSchedule } from "../model/types.js";

/** What one power day hands to the next. It is the bare list where only units carry anything. */
export type PowerState = UnitState[] | { states: UnitState[]; carried: Carried };

export type PowerBook = DayBook<PowerCase, PowerState>;

export function firstPowerState(power: PowerCase): PowerState {
  return initialStates(power);
}

/** States and levels go by id, and a new unit starts from its own. A unit whose range was cut starts within it. */
export function carryPowerState(state: PowerState, before: PowerCase, now: PowerCase): PowerState {
  const ended = Array.isArray(state) ? state : state.states;
  const earlier = new Map(before.units.map((unit, i) => [unit.id, { unit, ...ended[i] }]));
  const states = now.units.map(({ id, initial, minOutput, maxOutput }): UnitState => {
    const last = earlier.get(id);
    if (!last) return initial;
    const { unit, ...same } = last;
    if (same.hours <= 0 || same.output === undefined) return same;
    const least = minOutput > unit.minOutput ? minOutput : 0;
    const most = maxOutput < unit.maxOutput ? maxOutput : Infinity;
    return { ...same, output: Math.min(most, Math.max(least, same.output)) };
  });
  if (Array.isArray(state)) return states;
  return { states, carried: withinCapacity(state.carried, before.storage, now.storage) };
}

export function powerStateAfter({ states, carried }: PowerSchedule): PowerState {
  return carried ? { states, carried } : states;
}

export function powerDayOf({
  half,
  day,
  state,
  settings,
}: Pick<PowerBook, "half" | "day" | "state" | "settings">): PowerDay {
  return { power: half, day, ...(Array.isArray(state) ? { states: state } : state), settings };
}

/** The ENO's account of a day. It never learns whether the gas could be delivered. */
export function powerReport(
  { totals, gap, notes, tables }: PowerSchedule,
  traffic: Pick<DayReport, "exchanges" | "bytesExchanged">,
): DayReport {
  return { status: "ok", ...traffic, totals, gap, notes, tables };
}
