import type { CouplingUnit } from "../case/types.js";
import { total } from "../numbers.js";
import type { GasPlan } from "../run/coupling.js";

/** `price · gas + step · (gas − target)² / 2` for each unit and period. */
export interface Penalty {
  targets: GasPlan;
  /** Money for a unit of gas: `prices[unit][t]`. */
  prices: number[][];
  /** By period, in mean contract prices for a deviation of the unit's whole `maxGas`. */
  steps: number[];
}

/** Attempts at turning the last iterate into a schedule that can be delivered. */
export const SETTLE_ATTEMPTS = 3;

/** The price that step sizes and dual residuals are measured in. */
export function meanPrice(units: CouplingUnit[]): number {
  return total(units.map(({ price }) => Math.abs(price))) / units.length || 1;
}
