import type { Carried } from "../../../lib/case/carried.js";
import type { TablesOf } from "../../../lib/results/tables.js";
import type { GasPlan } from "../../../lib/run/coupling.js";
import type { PowerTotals } from "../../../lib/run/result.js";
import type { RunSettings } from "../../../lib/run/settings.js";
import type { DayOfRun } from "../../../lib/time/horizon.js";
import type { PowerCase, UnitState } from "../case/types.js";

/** What every power problem of a day starts from. */
export interface PowerDay extends DayOfRun {
  power: PowerCase;
  /** Before the day, in the order of `power.units`. */
  states: UnitState[];
  /** What other components kept from the day before. */
  carried?: Carried;
  settings: RunSettings;
}

/** The terms on which a day's gas is drawn and injected. */
export interface GasTerms {
  /** The GNO's limits. The contract's `maxGas` holds with or without them. */
  limits?: GasPlan;
  /** False leaves the gas bill, and the pay for injections, out of the objective. */
  gasBill?: boolean;
  /** `gasPrices[unit][t]` is what the ENO pays in the objective, in place of the contract's terms. */
  gasPrices?: number[][];
}

export type PowerTables = TablesOf<"power">;

/** A day's schedule. Costs and gas come from the true curves. */
export interface PowerSchedule {
  tables: PowerTables;
  totals: PowerTotals;
  /** Over the whole horizon. All else covers the day alone. */
  consumption: GasPlan;
  /** Under `reserveNeedsGas`: the same with all reserve called, which is what `do` nominates. */
  withReserve?: GasPlan;
  /** Proven, relative. */
  gap: number;
  /** After the day. */
  states: UnitState[];
  carried?: Carried;
  /** Trips, and anything else that a reader should know. */
  notes: string[];
}
