/**
 * In a loop, one unit's gas can draw flow away from a pipe that is at its `flow_max`, and so make room for another's.
 * No unit need burn its limit, so limits that count on this can fail with less gas than they allow.
 */
import type { GasPlan } from "../../../../lib/run/coupling.js";
import { type Expression, sum, times } from "../../../../lib/solver/expression.js";
import type { Solution } from "../../../../lib/solver/solution.js";
import { PRIORITY } from "../problems/period-problem.js";
import type { FlowState } from "../solvers/flow-state.js";
import type { Draw, HorizonProblem } from "./problem.js";

/** A pipe is full at this share of its `flow_max`. */
const FULL = 0.95;
/** Helpers are sought at this share of the limits, where fewer other limits of the network hide them. */
const EASED = 0.95;
/** A unit helps where its gas takes this share of itself off a full pipe. */
const HELP = 0.01;
/** A price nearer to 0 than this is the solver's noise. */
const LEAST_PRICE = 1e-5;
/** Each lowering can bring other limits of the network to bear, which have other helpers. */
const PASSES = 2;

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
  return atCorner(problem, limits, (draw) => (idle.has(draw) ? 0 : undefined), loss)?.limits ?? limits;
}

/**
 * Lowers limits, at the least `loss`, until they hold while every draw that makes room for others takes only its
 * `least`. Such draws have a negative price in the solution that the limits came from, and then in each new one.
 */
export function withHelpersAtLeast(
  problem: HorizonProblem,
  checked: { limits: GasPlan; solution: Solution },
  least: GasPlan,
  loss: Expression,
): GasPlan {
  let { limits, solution } = checked;
  for (let pass = 0; pass < PASSES; pass++) {
    const prices = problem.marginals(solution);
    const low = ({ unit, t }: Draw) =>
      prices[unit][t] < -LEAST_PRICE && least[unit][t] < limits[unit][t] ? least[unit][t] : undefined;
    const lowered =
      problem.draws.some((draw) => low(draw) !== undefined) && atCorner(problem, limits, low, loss);
    if (!lowered) break;
    ({ limits, solution } = lowered);
  }
  return limits;
}

/** The limits that hold while each draw that has a `low` takes only that, if the search finds an exact flow. */
function atCorner(
  problem: HorizonProblem,
  limits: GasPlan,
  low: (draw: Draw) => number | undefined,
  loss: Expression,
): { limits: GasPlan; solution: Solution } | undefined {
  const corner = problem.planOf((draw) => low(draw) ?? limits[draw.unit][draw.t]);
  problem.ask(corner);
  const { solution, exact } = problem.minimise(sum(loss, times(PRIORITY.request, problem.extra)), {
    keepSwitches: true,
  });
  if (!exact) return undefined;
  const fitting = problem.takenGas(solution, corner);
  const lowered = problem.planOf((draw) => (low(draw) === undefined ? fitting : limits)[draw.unit][draw.t]);
  return { limits: lowered, solution };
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
