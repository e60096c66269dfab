import { priceAt } from "../../../lib/case/changes.js";
import { couplingsOf } from "../../../lib/case/couplings.js";
import type { GasPlan } from "../../../lib/run/coupling.js";
import { horizonOf } from "../../../lib/time/horizon.js";
import { edgesOf } from "./bands/edges.js";
import { allocateHorizon, fitsHorizon, maximumPlan } from "./horizon/limits.js";
import { type GasPeriod, gasAt, gasPeriods, hasSwitches, holdsGas, planOf, solvePeriods } from "./period.js";
import { coneStart } from "./problems/cone-start.js";
import { allocationGoal } from "./problems/goal.js";
import { limitInjections } from "./problems/injection-room.js";
import { type Allocation, flowFor, leastUsable, mostGas } from "./problems/most-gas.js";
import { withoutInjections } from "./problems/period-problem.js";
import type { GasDay } from "./types.js";

/**
 * Sub-problem A (eqs. 1 to 8): the limits that maximise `Σ price · rank · gas`. Where gas is held, they count on no
 * unit's gas to relieve a full pipe, unless the units will take them `whole`.
 */
export function offerLimits(day: GasDay, { whole = false } = {}): GasPlan {
  return edgesOf(day).reduce((most, edge) => limitsUpTo(edge, most, whole), maximumPlan(day));
}

function limitsUpTo(day: GasDay, most: GasPlan, whole: boolean): GasPlan {
  if (holdsGas(day.gas))
    return allocateHorizon(day, most, (t) => worthByRank(day, t), { safe: !whole }).limits;
  const limits = allocateByRank(day, most).map(({ gas }) => gas);
  return addInjectionLimits(day, limits, (t) => gasAt(most, t));
}

/** `do`: the most gas that the network can give, up to each nomination. */
export function grantNominations(day: GasDay, nomination: GasPlan): GasPlan {
  const requests = maximumPlan(day).map((row, unit) =>
    row.map((most, t) => Math.min(most, nomination[unit][t])),
  );
  const edges = edgesOf(day);
  if (day.gas.injections && edges.every((edge) => fitsWhole(edge, requests))) return requests;
  return edges.reduce((most, edge) => grantUpTo(edge, most), requests);
}

function grantUpTo(day: GasDay, most: GasPlan): GasPlan {
  const equalWorth = () => most.map(() => 1);
  if (holdsGas(day.gas)) return allocateHorizon(day, most, equalWorth).limits;
  const periods = gasPeriods(day);
  const granted = allocate(day, (t) => withoutInjections(day, gasAt(most, t)), equalWorth);
  const limits = granted.map(({ gas }, t) => repeatable(periods[t], gas));
  return addInjectionLimits(day, limits, (t) => gasAt(most, t));
}

/** A plan that is granted whole stays as it is, so its units and injections may count on each other. */
function fitsWhole(day: GasDay, plan: GasPlan): boolean {
  if (holdsGas(day.gas)) return fitsHorizon(day, plan);
  return gasPeriods(day).every((period, t) =>
    flowForGrant(period, gasAt(plan, t)).gas.every((gas, row) => gas === plan[row][t]),
  );
}

/** Completes each period's limits for the units. Those for the injections count on no other gas. */
function addInjectionLimits(day: GasDay, limits: number[][], requests: (t: number) => number[]): GasPlan {
  if (!day.gas.injections) return planOf(limits);
  const completed = solvePeriods<Allocation>(
    gasPeriods(day),
    (t) => [limits[t], requests(t)],
    (period, t, previous) => limitInjections(period, limits[t], requests(t), previous?.state),
  );
  return planOf(completed.map(({ gas }) => gas));
}

/** The flow behind one period's grant. */
export function flowForGrant(period: GasPeriod, grant: number[]): Allocation {
  return flowFor(period, grant, leastUsable(period, grant));
}

/** Sub-problem B can find a grant's valve and station settings only by `flowForGrant`, so that must reach all of it. */
function repeatable(period: GasPeriod, gas: number[], tries = 3): number[] {
  if (!hasSwitches(period.gas) || tries === 0) return gas;
  const again = flowForGrant(period, gas).gas;
  return again.every((each, unit) => each === gas[unit]) ? gas : repeatable(period, again, tries - 1);
}

/** What eq. 1 weighs each unit's gas by in period `t`. An injection has no rank, and weighs 0. */
export function worthByRank(day: GasDay, t = 0): number[] {
  const { contract } = day.gas;
  const period = horizonOf(contract, day).elapsed + t;
  return couplingsOf(contract).map((terms, unit) =>
    terms.direction > 0 ? priceAt(terms, period) * day.ranks[unit] : 0,
  );
}

/** Sub-problem A's answer for the units in each period, with the flow that carries it. Nothing is injected. */
export function allocateByRank(day: GasDay, most = maximumPlan(day)): Allocation[] {
  return allocate(
    day,
    (t) => withoutInjections(day, gasAt(most, t)),
    (t) => worthByRank(day, t),
  );
}

function allocate(
  day: GasDay,
  requests: (t: number) => number[],
  worth: (t: number) => number[],
): Allocation[] {
  return solvePeriods<Allocation>(gasPeriods(day), requests, (period, t, previous) =>
    mostGas(
      period,
      requests(t),
      worth(t),
      coneStart(day.settings, () => allocationGoal(period, requests(t), worth(t))) ?? previous?.state,
    ),
  );
}
