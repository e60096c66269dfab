import type { Unit, UnitState } from "../case/types.js";
import { leanestOutput, outputsWithin, valueAt } from "./curve.js";
import { type UnitRules, unitAt } from "./unit-changes.js";
import { hoursAfter } from "./unit-state.js";

/** What a unit's past, its changes and its gas leave open in one period. */
export interface Availability {
  /** Set where there is no choice. */
  on?: boolean;
  /** The least and the most that it can produce if it runs. */
  floor: number;
  ceiling: number;
  /** The most gas that it may burn. */
  gasLimit: number;
  /** Its ramp down, shut-down limit, minimum up time and must-run are overridden. */
  tripped: boolean;
  /** Why it trips, where that is not lack of gas. A must-run unit may have to `rest` for its minimum down time. */
  cause?: "outage" | "derating" | "rest";
}

/** A limit that falls short by this fraction is rounding, and trips nothing. */
export const GAS_ROUNDING = 5e-7;
/** MW. */
const OUTPUT_ROUNDING = 1e-6;
/** MW. The solver's own tolerance hides less. */
const NOISE = 5e-8;

interface Circumstances extends Pick<UnitRules, "changed"> {
  /** The state before the horizon comes from a schedule, and not from the case. */
  midRun?: boolean;
}

/**
 * Follows the quickest way down and off that a unit's rules allow. It trips only where even that way meets an
 * outage, passes a derating, or needs more gas than it may burn, so a trip is never the optimiser's choice.
 */
export function availability(
  unit: Unit,
  state: UnitState,
  gasLimits: number[],
  { changed, midRun }: Circumstances = {},
): Availability[] {
  const at = (t: number) => unitAt({ unit, changed }, t);
  const usualLeanest = leanestOutput(unit);
  const leanestIn = (t: number) => (changed ? leanestOutput(at(t)) : usualLeanest);
  const fits = (t: number, output: number) =>
    valueAt(at(t).curve, output) * (1 - GAS_ROUNDING) <= gasLimits[t];
  const barred = gasLimits.map((_, t) => at(t).out === true || !fits(t, leanestIn(t)));
  /** Whether a stop in `t` would leave the unit resting when it must run. */
  const neededSoon = (t: number) => {
    for (let s = t + 1; s < Math.min(barred.length, t + unit.minDown) && !barred[s - 1]; s++) {
      if (at(s).mustRun && !barred[s]) return true;
    }
    return false;
  };
  const mayRest = unit.fuel === "gas" || changed !== undefined || midRun === true;

  let { hours } = state;
  let lowest = hours > 0 ? state.output : undefined;
  /** A run that must-run starts could have started sooner, so what holds it binds only this way. */
  let carried = hours > 0;
  return gasLimits.map((gasLimit, t) => {
    const now = at(t);
    const resting = hours < 0 && -hours < unit.minDown;
    const tooHighToStop = lowest !== undefined && lowest > at(t - 1).shutdownLimit + OUTPUT_ROUNDING;
    const held = now.mustRun || (hours > 0 && (hours < unit.minUp || tooHighToStop || neededSoon(t)));
    const runs = held && !barred[t] && !(resting && mayRest);
    const rampedDown = Math.max(now.minOutput, (lowest ?? 0) - now.rampDown);
    const derated =
      runs && changed !== undefined && lowest !== undefined && rampedDown > now.maxOutput + NOISE;
    const tripped = held && (derated || !(runs && fits(t, Math.max(leanestIn(t), rampedDown))));
    const { floor, ceiling } = outputsWithin(now, gasLimit);

    hours = hoursAfter(hours, runs);
    lowest = runs ? (tripped ? now.minOutput : rampedDown) : undefined;
    carried &&= runs;
    const forced = runs && (carried || now.mustRun || tripped);
    const rests = !runs && !barred[t] && (unit.fuel !== "gas" || changed !== undefined);
    const cause = now.out ? "outage" : derated ? "derating" : rests ? "rest" : undefined;
    return {
      on: forced || (barred[t] || tripped ? false : undefined),
      floor,
      ceiling: Math.min(now.maxOutput, Math.max(ceiling, lowest ?? ceiling)),
      gasLimit,
      tripped,
      ...(tripped && cause && { cause }),
    };
  });
}

/**
 * Whether a unit can idle at no output and no cost, and do from there all that it could do from off. Such a unit stays
 * on. Left to a tie, it might be off when a redispatch or the next day needs it.
 */
export function costsNothingToKeepOn(unit: Unit, { hours }: UnitState): boolean {
  const { minOutput, maxOutput, rampUp, rampDown } = unit;
  const idles = minOutput === 0 && valueAt(unit.curve, 0) === 0;
  const nimble =
    rampUp >= Math.min(unit.startupLimit, maxOutput) && rampDown >= Math.min(unit.shutdownLimit, maxOutput);
  const startsFree = -hours >= unit.minDown && unit.startupCosts.every(({ cost }) => cost === 0);
  return idles && nimble && (hours > 0 || startsFree);
}
