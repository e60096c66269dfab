import type { GasPlan } from "../../../lib/run/coupling.js";
import type { PowerTotals } from "../../../lib/run/result.js";
import type { RunSettings } from "../../../lib/run/settings.js";
import type { PowerCase, UnitState } from "../case/types.js";

/** What every power problem of a day starts from. */
export interface PowerDay {
  power: PowerCase;
  day: number;
  /** Before the day, in the order of `power.units`. */
  states: UnitState[];
  settings: RunSettings;
}

type Rows<Column extends string> = ({ period: number; id: string } & Record<Column, number>)[];

export type PowerTables = {
  /** `tripped` is 1 where lack of gas made a unit break its minimum up time, must-run or ramp down. */
  "power/units": Rows<"on" | "output" | "gas" | "tripped" | "reserve">;
  "power/renewables": Rows<"output">;
  "power/buses": Rows<"demand" | "shed" | "price">;
  "power/lines": Rows<"flow">;
  "power/demand": { period: number; initial: number; adjusted: number; price_change: number }[];
};

/** A day's schedule. Costs and gas come from the true curves. */
export interface PowerSchedule {
  tables: PowerTables;
  totals: PowerTotals;
  consumption: GasPlan;
  /** Proven, relative. */
  gap: number;
  /** After the day. */
  states: UnitState[];
  /** Trips, and anything else that a reader should know. */
  notes: string[];
}
