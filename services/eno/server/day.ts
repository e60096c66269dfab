import type { DayBook } from "../../../lib/operator/day-book.js";
import type { DayReport } from "../../../lib/run/summary.js";
import type { PowerCase, UnitState } from "../case/types.js";
import type { PowerDay, PowerSchedule } from "../model/types.js";

export type PowerBook = DayBook<PowerCase, UnitState[]>;

export function powerDayOf({ half, day, state, settings }: PowerBook): PowerDay {
  return { power: half, day, states: state, settings };
}

/** The ENO's account of a day. It never learns whether the gas could be delivered. */
export function powerReport(
  { totals, gap, notes, tables }: PowerSchedule,
  traffic: Pick<DayReport, "exchanges" | "bytesExchanged">,
): DayReport {
  return { status: "ok", ...traffic, totals, gap, notes, tables };
}
