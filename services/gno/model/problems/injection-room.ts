import { minus, sum, times } from "../../../../lib/solver/expression.js";
import type { GasPeriod } from "../period.js";
import type { FlowState } from "../solvers/flow-state.js";
import { shareFairly } from "./fair-shares.js";
import { fromStarts, minimiseFirmFirst } from "./firm-first.js";
import type { Allocation } from "./most-gas.js";
import { NOISE, PRIORITY, takenGas, withPeriodProblem } from "./period-problem.js";

/**
 * Raises the injections from `held` towards their `requests`, as far as the network takes their gas in, while each
 * unit keeps to `held`. Ties are shared fairly. Both lists have the units and then the injections.
 */
export function raiseInjections(
  period: GasPeriod,
  held: number[],
  requests: number[],
  start?: FlowState,
): Allocation {
  const first = period.gas.contract.units.length;
  const asked = held.map((gas, row) => (row < first ? gas : Math.max(gas, requests[row])));
  const attempt = (from?: FlowState) =>
    withPeriodProblem(period, asked, from, (problem) => {
      const { model, units, deviation } = problem;
      const injections = units.slice(first);
      for (const [i, { taken }] of injections.entries())
        model.bound(taken, 0, held[first + i] / period.flowScale);
      const base = minimiseFirmFirst(problem, times(PRIORITY.request, deviation));
      const before = base.answer.solution;
      // Gas that the network forces on the units stays as it is, so an injection never adds to it.
      for (const { taken, extra } of units.slice(0, first)) {
        model.fix(taken, before.value(taken));
        model.bound(extra, 0, before.value(extra) + NOISE / 10);
      }
      for (const { taken, request } of injections) model.bound(taken, before.value(taken), request);

      const refused = sum(injections.map(({ request, taken }) => minus(request, taken)));
      const most = problem.minimise(refused, { floor: 0 });
      const answer = most.exact ? shareFairly(problem, refused, most, injections) : base.answer;
      const gas = takenGas(problem, answer, asked).map((each, row) => (row < first ? held[row] : each));
      return { gas, state: answer.states[0], firmServed: base.firmServed };
    });
  return fromStarts(period, [start], attempt, ({ firmServed }) => firmServed);
}
