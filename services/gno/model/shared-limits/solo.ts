import { minus } from "../../../../lib/solver/expression.js";
import type { GasPeriod } from "../period.js";
import { fromStarts, minimiseFirmFirst } from "../problems/firm-first.js";
import type { Allocation } from "../problems/most-gas.js";
import { contractMaximums, takenGas, withLeanProblem } from "../problems/period-problem.js";
import type { FlowState } from "../solvers/flow-state.js";

/** The most that each unit could get if the others took whatever suits it best. */
export function soloLimits(period: GasPeriod, start?: FlowState): Allocation {
  const maximums = contractMaximums(period);
  const attempt = (from?: FlowState) =>
    withLeanProblem(period, maximums, from, (problem) => {
      const { answer, firmServed } = minimiseFirmFirst(problem, problem.deviation, { floor: 0 });
      let gas = takenGas(problem, answer, maximums);
      for (const [unit, { request, taken }] of problem.units.entries()) {
        if (gas[unit] === maximums[unit] || !firmServed) continue;
        const alone = problem.minimise(minus(request, taken), { floor: 0 });
        if (alone.exact) gas = takenGas(problem, alone, maximums).map((more, u) => Math.max(more, gas[u]));
      }
      return { gas, state: answer.states[0], firmServed };
    });
  return fromStarts(period, [start], attempt, ({ firmServed }) => firmServed);
}
