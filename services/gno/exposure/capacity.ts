/** What the network could really give the units, which no table of a result holds. */
import { joinedPairs } from "../../../lib/exposure/pairs.js";
import { NOTICEABLE } from "../../../lib/exposure/reader/seen.js";
import { range, total } from "../../../lib/numbers.js";
import type { GasPlan } from "../../../lib/run/coupling.js";
import { type Horizon, horizonOf, withinDay } from "../../../lib/time/horizon.js";
import { maximumPlan } from "../model/horizon/limits.js";
import { grantNominations } from "../model/limits.js";
import { holdsGas } from "../model/period.js";
import type { GasDay } from "../model/types.js";

/** The most gas that the units can get together in each period of the day, while the `idle` one asks for none. */
export function mostGas(day: GasDay, idle?: number): GasPlan {
  const { contract } = day.gas;
  const asked = maximumPlan(day).map((gas, row) =>
    row === idle || row >= contract.units.length ? gas.map(() => 0) : gas,
  );
  const granted = grantNominations(day, asked);
  return contract.units.map((_, unit) => withinDay(horizonOf(contract, day), granted[unit]));
}

/**
 * For each pair of units, whether they share a bottleneck in period `t`: one gets more than its part of `most` when
 * the other stands idle, or further units join the two in that way.
 */
export function sharedBottlenecks(day: GasDay, most: GasPlan, t: number): number[] {
  const { contract } = day.gas;
  // Where gas is held, no period stands alone.
  const alone = !holdsGas(day.gas);
  const solved = alone ? { ...day, horizon: onePeriod(horizonOf(contract, day), t) } : day;
  const before = most.map((gas) => (alone ? gas[t] : total(gas)));
  const { units } = contract;
  const groups: number[][] = [];
  for (let idle = 0; idle < units.length && joinedPairs(units.length, groups).includes(0); idle++) {
    const gains = mostGas(solved, idle).map((gas, unit) => total(gas) - before[unit]);
    groups.push(
      range(units.length).filter((unit) => unit === idle || gains[unit] > NOTICEABLE * units[unit].maxGas),
    );
  }
  return joinedPairs(units.length, groups);
}

function onePeriod({ periodHours, elapsed, clock, elapsedByClock }: Horizon, t: number): Horizon {
  return {
    periods: [0],
    periodHours,
    dayPeriods: 1,
    elapsed: elapsed + t,
    clock: [clock[t]],
    elapsedByClock: elapsedByClock?.slice(t, t + 1),
  };
}
