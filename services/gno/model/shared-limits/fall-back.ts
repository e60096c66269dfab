import { minus, sum, times } from "../../../../lib/solver/expression.js";
import { minimiseFirmFirst } from "../problems/firm-first.js";
import { limitInjections } from "../problems/injection-room.js";
import { leastUsable, lostWorth, shareOut } from "../problems/most-gas.js";
import { contractMaximums, PRIORITY, withLeanProblem } from "../problems/period-problem.js";
import { Region } from "./region.js";

/**
 * Plain limits that the network can deliver all at once: as much of `wanted` as fits, and then whatever room is
 * left, shared as in sub-problem A. Only minimum takes stay shared, and the new region's corners are probed.
 * The units' limits count on no more injection than is wanted, and the probes tie them to it. An injection
 * gets more than is wanted only where that counts on nothing.
 */
export function checkedRegion(region: Region, wanted: number[], worth: number[]): Region {
  const { period } = region;
  const {
    units: { length: unitCount },
  } = period.gas.contract;
  const most = contractMaximums(period);
  const maximums = most.map((gas, row) => (row < unitCount ? gas : Math.min(gas, wanted[row])));
  return withLeanProblem(period, maximums, region.state, (problem) => {
    const { model, units } = problem;
    // A unit that asks for little may be at its minimum output, where any less gas would trip it.
    const misses = units.map(({ taken, request }, unit) => {
      const miss = model.variable();
      const want = Math.min(request, wanted[unit] / period.flowScale);
      model.atLeast(miss, minus(want, taken));
      return times(2 - want / (request || 1), miss);
    });
    const cost = sum(lostWorth(problem, worth), times(PRIORITY.request / 2, sum(misses, problem.extra)));
    const { answer } = minimiseFirmFirst(problem, cost, { floor: 0 });
    const { gas, state } = shareOut(problem, cost, answer, {
      requests: maximums,
      minimums: leastUsable(period, maximums),
      // Gas that the ENO wants must not make way for the minimum of a unit that it would leave off.
      allIfTheyFit: wanted.every((each) => each === 0),
    });
    const minimumTakes = region.cuts.filter(({ weights }) => weights.some((weight) => weight < 0));
    const safe = period.gas.injections ? limitInjections(period, gas, most, state).gas : gas;
    const limits = gas.map((each, row) => Math.max(each, safe[row]));
    const checked = new Region(period, limits, minimumTakes, state);
    checked.probe();
    return checked;
  });
}
