import { type Expression, sum, times } from "../../../../lib/solver/expression.js";
import type { GasPeriod } from "../period.js";
import type { FlowState } from "../solvers/flow-state.js";
import type { FlowAnswer, SearchOptions } from "../solvers/sequential-lp.js";
import {
  contractMaximums,
  NOISE,
  type PeriodProblem,
  PRIORITY,
  withPeriodProblem,
} from "./period-problem.js";

/** The best that a period can do for firm load, whatever the units take. */
export interface FirmFlow {
  /** The network's least `faults`, in gas per hour. */
  faults: number;
  state: FlowState;
}

const known = new WeakMap<GasPeriod, FirmFlow>();

/** Always starts cold, so that every problem of a period agrees on what firm load can have. */
export function firmFlow(period: GasPeriod): FirmFlow {
  const flow =
    known.get(period) ??
    withPeriodProblem(period, contractMaximums(period), undefined, ({ network, minimise }) => {
      const { solution, states } = minimise(times(PRIORITY.faults, network.faults), { floor: 0 });
      return { faults: Math.max(0, solution.value(network.faults)) * period.flowScale, state: states[0] };
    });
  known.set(period, flow);
  return flow;
}

/** Minimises a cost among the flows that serve as much firm load as the network can, and keeps to them. */
export function minimiseFirmFirst(problem: PeriodProblem, cost: Expression, options?: SearchOptions) {
  const { model, network, minimise } = problem;
  const faultsOf = ({ solution }: FlowAnswer) => Math.max(0, solution.value(network.faults));
  let answer = minimise(sum(cost, times(PRIORITY.faults, network.faults)), options);
  if (faultsOf(answer) <= NOISE) {
    model.bound(network.faults, 0, faultsOf(answer));
    return { answer, firmServed: answer.exact };
  }
  const least = firmFlow(network.period).faults / network.period.flowScale;
  if (faultsOf(answer) > least + NOISE)
    answer = minimise(times(PRIORITY.faults, network.faults), { floor: 0 });
  const reached = faultsOf(answer);
  model.bound(network.faults, 0, Math.max(least, reached));
  answer = minimise(cost, options);
  return { answer, firmServed: answer.exact && reached <= least + 10 * NOISE };
}

/** Tries each start in turn, and then the flow that is best for firm load, until an attempt is `good`. */
export function fromStarts<T>(
  period: GasPeriod,
  starts: (FlowState | undefined)[],
  attempt: (start?: FlowState) => T,
  good: (result: T) => boolean,
): T {
  for (const start of starts) {
    const result = attempt(start);
    if (good(result)) return result;
  }
  return attempt(firmFlow(period).state);
}
