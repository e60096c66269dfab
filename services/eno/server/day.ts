import type { Carried } from "../../../lib/case/carried.js";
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
