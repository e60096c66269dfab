import { minus, sum, times } from "../../../../lib/solver/expression.js";
import { shareFairly } from "../problems/fair-shares.js";
import { minimiseFirmFirst } from "../problems/firm-first.js";
import { lostWorth } from "../problems/most-gas.js";
import { contractMaximums, PRIORITY, takenGas, withPeriodProblem } from "../problems/period-problem.js";
import { Region } from "./region.js";

/**
 * Plain limits that the network can deliver all at once: as much of `wanted` as fits, and then whatever room is
 * left, shared as in sub-problem A. Only minimum takes stay shared, and the new region's corners are probed.
 */
export function checkedRegion(region: Region, wanted: number[], worth: number[]): Region {
  const { period } = region;
  const maximums = contractMaximums(period);
  return withPeriodProblem(period, maximums, region.state, (problem) => {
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
    const fair = shareFairly(problem, cost, answer);
    const minimumTakes = region.cuts.filter(({ weights }) => weights.some((weight) => weight < 0));
    const checked = new Region(period, takenGas(problem, fair, maximums), minimumTakes, fair.states[0]);
    checked.probe();
    return checked;
  });
}
