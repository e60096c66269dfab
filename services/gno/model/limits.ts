import type { GasPlan } from "../../../lib/run/coupling.js";
import { type GasPeriod, gasAt, gasPeriods, planOf, solvePeriods } from "./period.js";
import { coneStart } from "./problems/cone-start.js";
import { allocationGoal } from "./problems/goal.js";
import { type Allocation, flowFor, leastUsable, mostGas } from "./problems/most-gas.js";
import type { GasDay } from "./types.js";

/** Sub-problem A (eqs. 1 to 8): the limits that maximise `Σ price · rank · gas`. */
export function offerLimits(day: GasDay): GasPlan {
  return planOf(allocateByRank(day).map(({ gas }) => gas));
}

/** `do`: the most gas that the network can give, up to each nomination. */
export function grantNominations(day: GasDay, nomination: GasPlan): GasPlan {
  const { units } = day.gas.contract;
  const requests = (t: number) => gasAt(nomination, t).map((gas, unit) => Math.min(gas, units[unit].maxGas));
  const periods = gasPeriods(day);
  const granted = allocate(
    day,
    requests,
    units.map(() => 1),
  );
  return planOf(granted.map(({ gas }, t) => repeatable(periods[t], gas)));
}

/** The flow behind one period's grant. */
export function flowForGrant(period: GasPeriod, grant: number[]): Allocation {
  return flowFor(period, grant, leastUsable(period, grant));
}

/** Sub-problem B can find a grant's valve and station settings only by `flowForGrant`, so that must reach all of it. */
function repeatable(period: GasPeriod, gas: number[], tries = 3): number[] {
  const { valves, regulators, compressors } = period.gas;
  const switching =
    valves.length + regulators.length > 0 || compressors.some(({ reverse }) => reverse !== "none");
  if (!switching || tries === 0) return gas;
  const again = flowForGrant(period, gas).gas;
  return again.every((each, unit) => each === gas[unit]) ? gas : repeatable(period, again, tries - 1);
}

/** What eq. 1 weighs each unit's gas by. */
export function worthByRank({ gas, ranks }: GasDay): number[] {
  return gas.contract.units.map(({ price }, unit) => price * ranks[unit]);
}

/** Sub-problem A's answer for each period, with the flow that carries it. */
export function allocateByRank(day: GasDay): Allocation[] {
  const maximums = day.gas.contract.units.map(({ maxGas }) => maxGas);
  return allocate(day, () => maximums, worthByRank(day));
}

function allocate(day: GasDay, requests: (t: number) => number[], worth: number[]): Allocation[] {
  return solvePeriods<Allocation>(gasPeriods(day), requests, (period, t, previous) =>
    mostGas(
      period,
      requests(t),
      worth,
      coneStart(day.settings, () => allocationGoal(period, requests(t), worth)) ?? previous?.state,
    ),
  );
}
