import { gasFloor } from "../tolerances.js";
import { valueAt } from "./curves.js";
import type { PowerPeriod } from "./period.js";

export const JOINT_RESERVE_NOTE =
  "The gas for reserve was checked against maxGas alone: the method joint has no other gas limits.";

/** The most gas that a unit burns, with or without its reserve. */
export function gasWithReserve({ part, on, output, reserve, gas }: PowerPeriod["units"][number]): number {
  return on && part.terms ? Math.max(gas, valueAt(part.curve, output + reserve)) : gas;
}

/** Each gas unit could fuel its reserve. `limits[t]` holds the GNO's limits by unit id, where they are known. */
export function checkReserveGas(periods: PowerPeriod[], limits?: Map<string, number>[]): void {
  for (const [t, { units }] of periods.entries()) {
    for (const row of units) {
      const { id, terms } = row.part;
      if (!terms || row.reserve <= 0) continue;
      const most = Math.min(terms.maxGas, limits?.[t].get(id) ?? Infinity);
      const gas = gasWithReserve(row);
      row.audit.atMost("reserve", "The gas for output and reserve", gas, most, gasFloor(gas));
    }
  }
}
