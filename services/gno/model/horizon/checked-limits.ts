import type { GasOffer, GasPlan, SpanningLimit } from "../../../../lib/run/coupling.js";
import { sum, times } from "../../../../lib/solver/expression.js";
import { PRIORITY } from "../problems/period-problem.js";
import { nearestPlan, offerOf, splitByPeriod, statesMinimum } from "./cuts.js";
import { lostWorth, maximumPlan } from "./limits.js";
import { addLack } from "./minimums.js";
import { probeCorners } from "./probes.js";
import type { HorizonProblem } from "./problem.js";

/** What gas is worth that nobody has asked for yet, beside 1 for gas that was wanted. */
const SPARE = 0.03;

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
  const filled = problem.minimise(
    sum(
      missed,
      lostWorth(problem.draws, () => SPARE),
    ),
    { keepSwitches: true, radius: 0.03 },
  );
  const { solution } = filled.exact ? filled : nearest;
  problem.model.drop(kept);
  const limits = problem.takenGas(solution, maximums);

  const cuts = earlier.filter(statesMinimum);
  probeCorners(problem, limits, cuts);
  return anchoredOffer(problem, limits, wanted, cuts);
}

/** An offer of checked limits and their cuts, tested once more where the ENO will turn. */
export function anchoredOffer(
  problem: HorizonProblem,
  limits: GasPlan,
  wanted: GasPlan,
  cuts: SpanningLimit[],
): GasOffer {
  const anchor = wanted.map((row, unit) => row.map((gas, t) => Math.min(gas, limits[unit][t])));
  // The ENO's answer will lie near the anchor, which has less gas than the limits that were checked.
  const missedCut = cuts.length > 0 && nearestPlan(problem, anchor).cut;
  if (missedCut) cuts.push(missedCut);
  if (problem.day.spanningLimits !== false) return offerOf(limits, cuts);
  return offerOf(
    limits,
    cuts.flatMap((cut) => splitByPeriod(cut, anchor)),
  );
}
