import type { GasOffer, GasPlan, SpanningLimit } from "../../../../lib/run/coupling.js";
import { type Expression, sum, times } from "../../../../lib/solver/expression.js";
import { PRIORITY } from "../problems/period-problem.js";
import { hasFullPipe, withIdle } from "./counterflow.js";
import { nearestPlan, offerOf, splitByPeriod, statesMinimum } from "./cuts.js";
import { lostWorth, maximumPlan } from "./limits.js";
import { addLack } from "./minimums.js";
import { probeCorners } from "./probes.js";
import type { HorizonProblem } from "./problem.js";

/** What gas is worth that nobody has asked for yet, beside 1 for gas that was wanted. */
const SPARE = 0.03;
/** In a cut, whose largest weight is 1, gas takes room with a weight over the first, and makes it under the second. */
const WEIGHT = { taking: 0.5, helping: -0.01 };

/**
 * Plain limits that the network can deliver all at once: as much of `wanted` as fits, and then whatever room is left.
 * The cuts that less gas can break stay, split by period for an ENO that cannot read them whole.
 */
export function checkedOffer(problem: HorizonProblem, wanted: GasPlan, earlier: SpanningLimit[]): GasOffer {
  const maximums = maximumPlan(problem.day);
  problem.ask(wanted);
  const misses = problem.draws.map((draw) => {
    const want = draw.request;
    // A unit that asks for little may be at its minimum output, where any less gas would trip it.
    const urgency = draw.least > 0 ? 1 : 2 - want / (draw.most || 1);
    return sum(
      times(urgency, addLack(problem, draw, want)),
      times(10, addLack(problem, draw, Math.min(want, draw.least))),
    );
  });
  const missed = times(PRIORITY.request / 10, sum(misses));
  const nearest = problem.minimise(sum(missed, times(PRIORITY.request, problem.extra)), { floor: 0 });
  problem.ask(maximums);
  const kept = problem.model.atMost(missed, (1 + 1e-3) * nearest.solution.value(missed));
  const spare = lostWorth(problem.draws, () => SPARE);
  const filled = problem.minimise(sum(missed, spare), { keepSwitches: true, radius: 0.03 });
  const { solution, states } = filled.exact ? filled : nearest;
  problem.model.drop(kept);
  const checked = problem.takenGas(solution, maximums);

  const cuts = earlier.filter(statesMinimum);
  const limits = hasFullPipe(problem, states)
    ? withoutHelp(problem, checked, wanted, cuts, sum(missed, spare))
    : checked;
  probeCorners(problem, limits, cuts);
  return anchoredOffer(problem, limits, wanted, cuts);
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
 * ones. A cut at the anchor is added first, as it shows the helpers that matter most.
 */
function withoutHelp(
  problem: HorizonProblem,
  checked: GasPlan,
  wanted: GasPlan,
  cuts: SpanningLimit[],
  loss: Expression,
): GasPlan {
  const { cut } = nearestPlan(problem, anchorOf(wanted, checked));
  if (cut) cuts.push(cut);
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
