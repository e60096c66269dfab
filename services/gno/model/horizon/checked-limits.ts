import type { GasOffer, GasPlan, SpanningLimit } from "../../../../lib/run/coupling.js";
import { type Expression, sum, times } from "../../../../lib/solver/expression.js";
import { NOISE, PRIORITY } from "../problems/period-problem.js";
import type { FlowState } from "../solvers/flow-state.js";
import { hasFullPipe, withHelpersAtLeast, withIdle } from "./counterflow.js";
import { nearestPlan, offerOf, restingLimit, splitByPeriod, statesMinimum } from "./cuts.js";
import { lostWorth, maximumPlan } from "./limits.js";
import { addLack } from "./minimums.js";
import { probeCorners } from "./probes.js";
import type { HorizonProblem } from "./problem.js";

/** What gas is worth that nobody has asked for yet, beside 1 for gas that was wanted. */
const SPARE = 0.03;
/** The ENO may burn this share less than it wanted. One that gets no cuts across periods must be safe in doing so. */
const STRAYING = 0.05;
/** In a cut, whose largest weight is 1, gas takes room with a weight over the first, and makes it under the second. */
const WEIGHT = { taking: 0.5, helping: -0.01 };

/** An offer, with the flow that its limits were checked on where they were. The flow is the GNO's alone. */
export type HorizonOffer = GasOffer & { flows?: FlowState[] };

/**
 * Plain limits that the network can deliver all at once: as much of `wanted` as fits, and then whatever room is left.
 * The cuts that less gas can break stay, split by period for an ENO that cannot read them whole.
 */
export function checkedOffer(
  problem: HorizonProblem,
  wanted: GasPlan,
  earlier: SpanningLimit[],
): HorizonOffer {
  problem.ask(wanted);
  const missed = addMisses(problem);
  const firstCost = sum(missed, times(PRIORITY.request, problem.extra));
  const nearest = problem.minimise(firstCost, { floor: 0 });
  const { cut } = nearest.solution.value(firstCost) > NOISE ? restingLimit(problem, nearest.solution) : {};
  const cuts = [...earlier, ...(cut ? [cut] : [])].filter(statesMinimum);

  // Gas that was cut short stays so. More of it might fit beside the spare gas, but the ENO need not burn that.
  const [fitting, maximums] = [problem.takenGas(nearest.solution, wanted), maximumPlan(problem.day)];
  const ceilings = problem.planOf(
    ({ unit, t }) => (fitting[unit][t] < wanted[unit][t] ? fitting : maximums)[unit][t],
  );
  problem.ask(ceilings);
  for (const { extra } of problem.draws) problem.model.fix(extra, 0);
  const kept = problem.model.atMost(missed, (1 + 1e-3) * nearest.solution.value(missed));
  const loss = sum(
    missed,
    lostWorth(problem.draws, () => SPARE),
  );
  const filled = problem.minimise(loss, { keepSwitches: true, radius: 0.03 });
  const { solution, states } = filled.exact ? filled : nearest;
  problem.model.drop(kept);

  let limits = problem.takenGas(solution, ceilings);
  if (problem.day.spanningLimits === false) {
    const least = fitting.map((row) => row.map((gas) => (1 - STRAYING) * gas));
    limits = withHelpersAtLeast(problem, { limits, solution }, least, loss);
  }
  if (hasFullPipe(problem, states)) limits = withoutHelp(problem, limits, cuts, loss);
  probeCorners(problem, limits, cuts);
  return { ...anchoredOffer(problem, limits, wanted, cuts), flows: states };
}

/** The cost of the gas that the draws now ask for and do not get. */
function addMisses(problem: HorizonProblem): Expression {
  const misses = problem.draws.map((draw) => {
    const want = draw.request;
    // A unit that asks for little may be at its minimum output, where any less gas would trip it.
    const urgency = draw.least > 0 ? 1 : 2 - want / (draw.most || 1);
    return sum(
      times(urgency, addLack(problem, draw, want)),
      times(10, addLack(problem, draw, Math.min(want, draw.least))),
    );
  });
  return times(PRIORITY.request / 10, sum(misses));
}

/** The couplings whose gas makes room for others under a cut, and takes little itself. */
function helpersIn({ terms }: SpanningLimit): number[] {
  const takers = new Set(terms.filter(({ weight }) => weight > WEIGHT.taking).map(({ unit }) => unit));
  if (takers.size === 0) return [];
  return terms
    .filter(({ unit, weight }) => weight < WEIGHT.helping && !takers.has(unit))
    .map(({ unit }) => unit);
}

/**
 * Lowers limits, at the least `loss`, until they hold with the cuts' helpers idle in the even periods, and in the odd
 * ones.
 */
function withoutHelp(
  problem: HorizonProblem,
  checked: GasPlan,
  cuts: SpanningLimit[],
  loss: Expression,
): GasPlan {
  const helpers = new Set(
    cuts.flatMap(helpersIn).filter((unit) => unit < problem.day.gas.contract.units.length),
  );
  if (helpers.size === 0) return checked;
  return [0, 1].reduce((limits, parity) => {
    const idle = problem.draws.filter(({ unit, t }) => helpers.has(unit) && t % 2 === parity);
    return withIdle(problem, limits, new Set(idle), loss);
  }, checked);
}

/** The ENO's answer will lie near this plan, which has less gas than the limits that were checked. */
function anchorOf(wanted: GasPlan, limits: GasPlan): GasPlan {
  return wanted.map((row, unit) => row.map((gas, t) => Math.min(gas, limits[unit][t])));
}

/** An offer of checked limits and their cuts, tested once more where the ENO will turn. */
export function anchoredOffer(
  problem: HorizonProblem,
  limits: GasPlan,
  wanted: GasPlan,
  cuts: SpanningLimit[],
): GasOffer {
  const anchor = anchorOf(wanted, limits);
  const missedCut = cuts.length > 0 && nearestPlan(problem, anchor).cut;
  if (missedCut) cuts.push(missedCut);
  if (problem.day.spanningLimits !== false) return offerOf(limits, cuts);
  return offerOf(
    limits,
    cuts.flatMap((cut) => splitByPeriod(cut, anchor)),
  );
}
