import { couplingsOf } from "../../../../lib/case/couplings.js";
import type { GasPlan } from "../../../../lib/run/coupling.js";
import { type Expression, minus, sum, times } from "../../../../lib/solver/expression.js";
import { horizonOf } from "../../../../lib/time/horizon.js";
import { weightsOf } from "../problems/most-gas.js";
import { NOISE, PRIORITY } from "../problems/period-problem.js";
import type { FlowState } from "../solvers/flow-state.js";
import type { GasDay } from "../types.js";
import { withHorizonProblem } from "./baseline.js";
import { withoutCounterflow } from "./counterflow.js";
import { nearestPlan } from "./cuts.js";
import { shareEvenly } from "./fair-shares.js";
import { addLack, keepMinimums, leastUsable } from "./minimums.js";
import type { Draw, HorizonProblem } from "./problem.js";

export interface HorizonAllocation {
  limits: GasPlan;
  /** The flow that carries the units' limits. */
  states: FlowState[];
}

export function maximumPlan(day: GasDay): GasPlan {
  const { contract } = day.gas;
  const { periods } = horizonOf(contract, day);
  return couplingsOf(contract).map(({ maxGas }) => periods.map(() => maxGas));
}

/** Eq. 1 as a cost: the worth of the gas that draws ask for and do not get. */
export function lostWorth(draws: Draw[], weightOf: (draw: Draw) => number): Expression {
  return sum(draws.map((draw) => times(weightOf(draw), minus(draw.request, draw.taken))));
}

/**
 * Sub-problem A for a whole horizon: maximises `Σ worth · gas` up to the requests. The units'
 * limits count on no injection. The injections' limits hold with the units idle, and with them at their limits.
 * `safe` limits also count on no unit's gas to relieve a full pipe.
 */
export function allocateHorizon(
  day: GasDay,
  requests: GasPlan,
  worth: (t: number) => number[],
  { safe = false } = {},
): HorizonAllocation {
  const unitCount = day.gas.contract.units.length;
  const joined = (units: GasPlan, injections: GasPlan) => [
    ...units.slice(0, unitCount),
    ...injections.slice(unitCount),
  ];
  const none = requests.map((row) => row.map(() => 0));
  const weights = weightsOf(requests[0]?.flatMap((_, t) => worth(t)) ?? []);
  return withHorizonProblem(day, { pressureLimits: "inside" }, (problem) => {
    const weightOf = ({ unit, t }: Draw) => weights[t * requests.length + unit];
    const most = mostGas(problem, joined(requests, none), 1, weightOf);
    const units = safe ? madeSafe(problem, most, weightOf) : most;
    if (requests.length === unitCount) return units;
    const alone = mostGas(problem, joined(none, requests), -1, () => 1);
    const beside = mostGas(problem, joined(units.limits, alone.limits), -1, () => 1);
    return { ...units, limits: joined(units.limits, beside.limits) };
  });
}

/** The units' limits without counterflow, at the least loss of worth. A limit that falls under `minGas` becomes 0. */
function madeSafe(
  problem: HorizonProblem,
  { limits, states }: HorizonAllocation,
  weightOf: (draw: Draw) => number,
): HorizonAllocation {
  const { draws, network } = problem;
  problem.ask(limits);
  const least = problem.planOf(leastUsable);
  const lacks = draws.map((draw) => addLack(problem, draw, leastUsable(draw)));
  const loss = sum(lostWorth(draws, weightOf), times(PRIORITY.request, sum(lacks)));
  const lowered = withoutCounterflow(problem, limits, states, loss);
  const usable = ({ unit, t }: Draw) => lowered[unit][t] / network.flowScale >= least[unit][t] - NOISE;
  return { limits: problem.planOf((draw) => (usable(draw) ? lowered[draw.unit][draw.t] : 0)), states };
}

/** Whether all of a plan can be delivered. */
export function fitsHorizon(day: GasDay, plan: GasPlan): boolean {
  return withHorizonProblem(day, { pressureLimits: "inside" }, (problem) => !nearestPlan(problem, plan).cut);
}

/** The most gas for the couplings of one direction, while the others get what they ask for. */
function mostGas(
  problem: HorizonProblem,
  requests: GasPlan,
  direction: 1 | -1,
  weightOf: (draw: Draw) => number,
): HorizonAllocation {
  problem.ask(requests);
  const sharing = problem.draws.filter((draw) => draw.direction === direction);
  const others = problem.deviation(problem.draws.filter((draw) => draw.direction !== direction));
  const costNow = () =>
    sum(lostWorth(sharing, weightOf), times(PRIORITY.request, sum(others, problem.extra)));
  let cost = costNow();
  let answer = problem.minimise(cost, { floor: 0, rough: true });
  const { solution } = answer;
  if (sharing.some((draw) => solution.value(draw.taken) < draw.request - NOISE)) {
    const minimums = keepMinimums(problem, sharing, weightOf);
    cost = sum(costNow(), minimums);
    const first = answer;
    answer = shareEvenly(problem, cost, sharing, weightOf, () =>
      minimums === 0 ? first : problem.minimise(cost, { rough: true, steps: 2, keepSwitches: true }),
    );
  }
  if (!answer.exact) answer = problem.minimise(cost, { floor: 0, radius: 0.03 });
  const limits = problem.takenGas(answer.solution, requests);
  for (const draw of sharing) {
    if (answer.solution.value(draw.taken) < leastUsable(draw) - NOISE) limits[draw.unit][draw.t] = 0;
  }
  return { limits, states: answer.states };
}
