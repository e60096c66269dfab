import { hoursIn, periodsIn } from "../../../lib/time/horizon.js";
import type { UnitState } from "../../../services/eno/case/types.js";
import { figure } from "../audit.js";
import { gasFloor, MEGAWATTS, RELATIVE } from "../tolerances.js";
import { startupCost, valueAt } from "./curves.js";
import type { PowerPeriod } from "./period.js";

type UnitRow = PowerPeriod["units"][number];

/** A unit at the end of the period before. Reserve is known only within a day. */
export type Before = UnitState & { reserve?: number };

/** Checks one unit in one period. `gasLimit` is unknown where the gas side is not audited. */
export function checkUnit(row: UnitRow, before: Before, gasLimit: number | undefined): void {
  checkOutput(row);
  checkFuel(row);
  checkRise(row, before);
  if (row.tripped) checkTrip(row, before, gasLimit);
  else checkFall(row, before);
}

export function stateAfter({ part: { horizon }, on, output, reserve }: UnitRow, { hours }: Before): Before {
  const periods = periodsIn(horizon, hours);
  return {
    hours: hoursIn(horizon, on ? Math.max(periods, 0) + 1 : Math.min(periods, 0) - 1),
    output,
    reserve,
  };
}

/** The unit's share of eq. 9, from its true curve. */
export function unitCosts({ part, on, output }: UnitRow, { hours }: Before) {
  const running = on ? valueAt(part.curve, output) * (part.terms?.price ?? 1) * part.horizon.periodHours : 0;
  const starting = on && hours <= 0 ? startupCost(part, -hours) : 0;
  const stopping = !on && hours > 0 ? (part.shutdownCost ?? 0) : 0;
  return { generationCost: running + starting + stopping, gasBill: part.terms ? running : 0 };
}

/** Eq. 10, with reserve held under the maximum. */
function checkOutput({ part, on, output, reserve, audit }: UnitRow): void {
  if (part.out) audit.require("outage", !on, () => "The unit is out, but on.");
  const max = on ? part.maxOutput : 0;
  audit.within("output", "The output", output, [on ? part.minOutput : 0, max], MEGAWATTS);
  audit.within("reserve", "The reserve", reserve, [0, Math.max(0, max - output)], MEGAWATTS);
}

/** Eqs. 19 and 6. */
function checkFuel({ part, on, output, gas, audit }: UnitRow): void {
  const floor = gasFloor(gas);
  audit.equal("fuel", "The gas burnt", gas, on && part.terms ? valueAt(part.curve, output) : 0, floor);
  if (part.terms) audit.atMost("fuel", "The gas burnt", gas, part.terms.maxGas, floor);
}

/** Eq. 12 and the minimum down time. No trip excuses these. */
function checkRise({ part, earlier, on, output, reserve, audit }: UnitRow, before: Before): void {
  if (!on) return;
  const reach = output + reserve;
  if (before.hours <= 0) {
    audit.atMost("ramp", "Output with reserve at the start", reach, part.startupLimit, MEGAWATTS);
    audit.atLeast("min-down", "The time off before this start", -before.hours, part.minDown, 0);
  } else if (before.output !== undefined) {
    const most = Math.max(part.rampUp * part.horizon.periodHours, part.minOutput - earlier.minOutput);
    audit.atMost("ramp", "The rise in output with reserve", reach - before.output, most, MEGAWATTS);
  }
}

/** Eq. 13, the minimum up time and must-run: the rules that a trip waives. */
function checkFall({ part, earlier, on, output, audit }: UnitRow, before: Before): void {
  if (part.mustRun) audit.require("must-run", on === 1, () => "The unit must run, but is off.");
  if (before.hours <= 0) return;
  if (!on) audit.atLeast("min-up", "The time on before this stop", before.hours, part.minUp, 0);
  if (before.output === undefined) return;
  if (on) {
    const most = part.rampDown * part.horizon.periodHours;
    audit.atMost("ramp", "The fall in output", before.output - output, most, MEGAWATTS);
  } else {
    const reach = before.output + (before.reserve ?? 0);
    audit.atMost("ramp", "Output with reserve before the stop", reach, earlier.shutdownLimit, MEGAWATTS);
  }
}

/**
 * A trip is legitimate only where the unit is out, where it must run but still rests, where its ramp cannot reach its
 * maximum, or where the gas limit is under the least that it could otherwise burn.
 */
function checkTrip({ part, on, audit }: UnitRow, before: Before, gasLimit: number | undefined): void {
  const wasOn = before.hours > 0;
  const heldOff = part.mustRun && !on;
  const fall = part.rampDown * part.horizon.periodHours;
  const rampFloor = on && before.output !== undefined ? before.output - fall : -Infinity;
  if (part.out && (wasOn || heldOff)) return;
  if (heldOff && !wasOn && -before.hours < part.minDown) return;
  if (wasOn && part.changes && rampFloor > part.maxOutput - MEGAWATTS) return;
  const possible = part.terms !== undefined && (wasOn || heldOff);
  audit.require("trip", possible, () => "Only a gas unit that was running, or must run, can trip.");
  if (!possible || gasLimit === undefined) return;
  const need = valueAt(part.curve, Math.max(part.minOutput, rampFloor));
  audit.require(
    "trip",
    gasLimit < need * (1 + RELATIVE),
    () =>
      `The unit tripped, though its gas limit of ${figure(gasLimit)} covers the ${figure(need)} that it needed.`,
  );
}
