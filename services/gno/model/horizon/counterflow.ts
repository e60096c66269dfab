/**
 * In a loop, one unit's gas can draw flow away from a pipe that is at its `flow_max`, and so make room for another's.
 * No unit need burn its limit, so limits that count on this can fail with less gas than they allow.
 */
import type { GasPlan } from "../../../../lib/run/coupling.js";
import { type Expression, sum, times } from "../../../../lib/solver/expression.js";
import { PRIORITY } from "../problems/period-problem.js";
import type { FlowState } from "../solvers/flow-state.js";
import type { Draw, HorizonProblem } from "./problem.js";

/** A pipe is full at this share of its `flow_max`. */
const FULL = 0.95;
/** Helpers are sought at this share of the limits, where fewer other limits of the network hide them. */
const EASED = 0.95;
/** A unit helps where its gas takes this share of itself off a full pipe. */
const HELP = 0.01;

/**
 * Lowers limits, at the least `loss`, until they hold with the helpers idle. `states` is a flow that carries them.
 * Gas that relieves one pipe, or one period, often loads the next. So each pipe is taken alone, and its even periods
 * apart from its odd ones.
 */
export function withoutCounterflow(
  problem: HorizonProblem,
  limits: GasPlan,
  states: FlowState[],
  loss: Expression,
): GasPlan {
  let lowered = limits;
  for (const pipe of problem.network.networks[0].pipes.keys()) {
    for (const parity of [0, 1]) {
      const full = fullFlows(problem, states, pipe, parity);
      if (full.length === 0) continue;
      const helpers = helpersOf(problem, lowered, sum(full));
      if (helpers.size === 0) break;
      lowered = withIdle(problem, lowered, helpers, loss);
    }
  }
  return lowered;
}

/** Whether a flow fills any pipe in any period. */
export function hasFullPipe(problem: HorizonProblem, states: FlowState[]): boolean {
  return problem.network.networks[0].pipes.some((_, pipe) =>
    [0, 1].some((parity) => fullFlows(problem, states, pipe, parity).length > 0),
  );
}

/** The limits, with the others lowered until they hold while these draws take nothing. */
export function withIdle(
  problem: HorizonProblem,
  limits: GasPlan,
  idle: Set<Draw>,
  loss: Expression,
): GasPlan {
  const corner = problem.planOf((draw) => (idle.has(draw) ? 0 : limits[draw.unit][draw.t]));
  problem.ask(corner);
  const { solution, exact } = problem.minimise(sum(loss, times(PRIORITY.request, problem.extra)), {
    keepSwitches: true,
  });
  if (!exact) return limits;
  const fitting = problem.takenGas(solution, corner);
  return problem.planOf((draw) => (idle.has(draw) ? limits : fitting)[draw.unit][draw.t]);
}

/** A pipe's flow in those of the even or the odd periods in which it is full, in the direction that it then has. */
function fullFlows(
  { network }: HorizonProblem,
  states: FlowState[],
  pipe: number,
  parity: number,
): Expression[] {
  return network.networks.flatMap(({ pipes }, t) => {
    const { flow, maxFlow, out } = pipes[pipe];
    const carried = states[t].flows[pipe] / network.flowScale;
    return t % 2 === parity && !out && Math.abs(carried) > FULL * maxFlow
      ? [times(Math.sign(carried), flow)]
      : [];
  });
}

/** The units' draws whose gas lessens a flow. */
function helpersOf(problem: HorizonProblem, limits: GasPlan, flow: Expression): Set<Draw> {
  problem.ask(problem.planOf(({ unit, t }) => EASED * limits[unit][t]));
  const { solution } = problem.minimise(sum(flow, times(PRIORITY.request, problem.deviation())), {
    rough: true,
    keepSwitches: true,
  });
  const marginals = problem.marginals(solution);
  return new Set(
    problem.draws.filter(
      ({ unit, t, direction, request }) => direction > 0 && request > 0 && marginals[unit][t] < -HELP,
    ),
  );
}
