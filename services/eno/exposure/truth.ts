/** What the ENO knows of its gas units, in the terms in which the GNO guesses. */
import { ROUNDING } from "../../../lib/exposure/reader/seen.js";
import type { DayTables } from "../../../lib/run/result.js";
import type { Unit } from "../case/types.js";
import { leanestOutput, tangentAt, valueAt } from "../model/curve.js";

export function minimumBurn(unit: Unit): number {
  return valueAt(unit.curve, leanestOutput(unit));
}

/** The most by which its gas per hour can change in one period. A convex curve is steepest at full output. */
export function gasRamp(
  { curve, minOutput, maxOutput, rampUp, rampDown }: Unit,
  periodHours: number,
): number {
  const lower = Math.max(minOutput, maxOutput - periodHours * Math.max(rampUp, rampDown));
  return valueAt(curve, maxOutput) - valueAt(curve, lower);
}

/** Of each MWh at full output. */
export function fuelCost({ curve, maxOutput }: Unit, gasPrice: number): number {
  return (gasPrice * valueAt(curve, maxOutput)) / maxOutput;
}

/** What the shedding costs that one more unit of gas averts, near full output. */
export function valueAgainstShedding({ curve, maxOutput }: Unit, sheddingCost: number): number {
  return sheddingCost / tangentAt(curve, maxOutput).slope;
}

/**
 * For each period of a day: whether a unit ran, and what the power from one more unit of gas was worth. That says
 * nothing of its value of gas while it stands at an end of its range.
 */
export function dispatchOf(
  { id, bus, curve, minOutput, maxOutput }: Unit,
  tables: DayTables,
): { on: number; gasValue?: number }[] {
  const rowsOf = (table: "power/units" | "power/buses", own: string) =>
    (tables[table] ?? []).filter((row) => row.id === own);
  const buses = rowsOf("power/buses", bus);
  return rowsOf("power/units", id).map(({ on, output }, t) => {
    const gasValue = Number(buses[t].price) / tangentAt(curve, Number(output)).slope;
    const margin = Math.min(Number(output) - minOutput, maxOutput - Number(output));
    return {
      on: Number(on),
      gasValue: margin > ROUNDING * maxOutput && Number.isFinite(gasValue) ? gasValue : undefined,
    };
  });
}
