import { type Expression, sum, times } from "../../../../lib/solver/expression.js";
import type { GasPeriod } from "../period.js";
import type { FlowState } from "../solvers/flow-state.js";
import type { FlowAnswer, SearchOptions } from "../solvers/sequential-lp.js";
import { NOISE, type PeriodProblem, PRIORITY, unitMaximums, withPeriodProblem } from "./period-problem.js";

/** The best that a period can do for firm load, whatever the units take, and with nothing injected. */
export interface FirmFlow {
  /** The network's least `firmShortfall`, in gas per hour. */
  firmShortfall: number;
  /** @deprecated Use `firmShortfall`. */
  faults: number;
  state: FlowState;
}

const known = new WeakMap<GasPeriod, FirmFlow>();

/** Always starts cold, so that every problem of a period agrees on what firm load can have. */
export function firmFlow(period: GasPeriod): FirmFlow {
  const flow =
    known.get(period) ??
    withPeriodProblem(period, unitMaximums(period), undefined, ({ network, minimise }) => {
      const { solution, states } = minimise(times(PRIORITY.firm, network.firmShortfall), { floor: 0 });
      const firmShortfall = Math.max(0, solution.value(network.firmShortfall)) * period.flowScale;
      return { firmShortfall, faults: firmShortfall, state: states[0] };
    });
  known.set(period, flow);
  return flow;
}

/** Minimises a cost among the flows that serve as much firm load as the network can, and keeps to them. */
export function minimiseFirmFirst(problem: PeriodProblem, cost: Expression, options?: SearchOptions) {
  const { model, network, minimise } = problem;
  const shortfallOf = ({ solution }: FlowAnswer) => Math.max(0, solution.value(network.firmShortfall));
  let answer = minimise(sum(cost, times(PRIORITY.firm, network.firmShortfall)), options);
  if (shortfallOf(answer) <= NOISE) {
    model.bound(network.firmShortfall, 0, shortfallOf(answer));
    return { answer, firmServed: answer.exact };
  }
  const least = firmFlow(network.period).firmShortfall / network.period.flowScale;
  if (shortfallOf(answer) > least + NOISE)
    answer = minimise(times(PRIORITY.firm, network.firmShortfall), { floor: 0 });
  const reached = shortfallOf(answer);
  // Injected gas can do better than `least`, and firm load has the first claim on it too.
  const relieved = network.period.gas.injections && reached < least - 10 * NOISE;
  model.bound(network.firmShortfall, 0, relieved ? reached : Math.max(least, reached));
  answer = minimise(cost, options);
  // A search may end just short of the least shortfall. What the next one then finds is firm load's, not the units'.
  const again = minimise(times(PRIORITY.firm, network.firmShortfall), { floor: 0, keepSwitches: true });
  if (again.exact && shortfallOf(again) < shortfallOf(answer) - 10 * NOISE)
    model.bound(network.firmShortfall, 0, shortfallOf(again));
  answer = minimise(cost, { ...options, keepSwitches: true });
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
