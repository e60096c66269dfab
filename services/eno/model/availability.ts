import type { Unit, UnitState } from "../case/types.js";
import { leanestOutput, outputsWithin, valueAt } from "./curve.js";
import { hoursAfter } from "./unit-state.js";

/** What a unit's past and its gas leave open in one period. */
export interface Availability {
  /** Set where there is no choice. */
  on?: boolean;
  /** The least and the most that it can produce if it runs. */
  floor: number;
  ceiling: number;
  /** The most gas that it may burn. */
  gasLimit: number;
  /** Lack of gas overrides its ramp down, shut-down limit, minimum up time and must-run. */
  tripped: boolean;
}

/** A limit that falls short by this fraction is rounding, and trips nothing. */
export const GAS_ROUNDING = 5e-7;
/** MW. */
const OUTPUT_ROUNDING = 1e-6;

/**
 * Follows the quickest way down and off that a unit's rules allow. It trips only where even that way needs
 * more gas than it may burn, so a trip is never the optimiser's choice.
 */
export function availability(unit: Unit, state: UnitState, gasLimits: number[]): Availability[] {
  const leanest = leanestOutput(unit);
  let { hours } = state;
  let lowest = hours > 0 ? state.output : undefined;
  return gasLimits.map((gasLimit) => {
    const fits = (output: number) => valueAt(unit.curve, output) * (1 - GAS_ROUNDING) <= gasLimit;
    const starved = !fits(leanest);
    const resting = hours < 0 && -hours < unit.minDown;
    const tooHighToStop = lowest !== undefined && lowest > unit.shutdownLimit + OUTPUT_ROUNDING;
    const held = unit.mustRun || (hours > 0 && (hours < unit.minUp || tooHighToStop));
    const runs = held && !starved && !(resting && unit.fuel === "gas");
    const rampedDown = Math.max(unit.minOutput, (lowest ?? 0) - unit.rampDown);
    const tripped = held && !(runs && fits(Math.max(leanest, rampedDown)));
    const { floor, ceiling } = outputsWithin(unit, gasLimit);

    hours = hoursAfter(hours, runs);
    lowest = runs ? (tripped ? unit.minOutput : rampedDown) : undefined;
    return {
      on: runs || (starved || tripped ? false : undefined),
      floor,
      ceiling: Math.min(unit.maxOutput, Math.max(ceiling, lowest ?? ceiling)),
      gasLimit,
      tripped,
    };
  });
}
