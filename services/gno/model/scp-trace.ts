import { range, total } from "../../../lib/numbers.js";
import type { GasPlan } from "../../../lib/run/coupling.js";
import { horizonOf, withinDay } from "../../../lib/time/horizon.js";
import { worthByRank } from "./limits.js";
import { gasAt, gasPeriods, solvePeriods } from "./period.js";
import { coneIterations } from "./problems/cone-start.js";
import { allocationGoal, deliveryGoal } from "./problems/goal.js";
import { unitMaximums } from "./problems/period-problem.js";
import type { GasDay } from "./types.js";

/** A row of the paper's Table 4, for a whole day. */
export interface ScpStep {
  iteration: number;
  /** Eq. 1 or eq. 34, in money. */
  objective: number;
  /** The largest slack of any pipe and period, as a share of the highest squared pressure. */
  gapS: number;
  /** The objective's change since the iteration before, as a share of it. The first iteration has none. */
  gapZ?: number;
}

/**
 * Algorithm 1's iterations from `settings.scpStart`: on sub-problem B for a consumption, or else on A. A period
 * that has settled keeps its last figures while the others go on.
 */
export function scpTrace(day: GasDay, consumption?: GasPlan): ScpStep[] {
  const periods = solvePeriods(
    withinDay(horizonOf(day.gas.contract, day), gasPeriods(day)),
    (t) => consumption && gasAt(consumption, t),
    (period, t) => {
      const goal = consumption
        ? deliveryGoal(period, gasAt(consumption, t))
        : allocationGoal(period, unitMaximums(period), worthByRank(day, t));
      const iterations = coneIterations(goal, day.settings);
      return iterations.map(({ solution, slack }) => ({ objective: solution.value(goal.objective), slack }));
    },
  );
  const at = (k: number) => periods.flatMap((steps) => steps.slice(0, k + 1).slice(-1));
  const objectiveAt = (k: number) => total(at(k).map(({ objective }) => objective));
  return range(Math.max(...periods.map(({ length }) => length))).map((k) => ({
    iteration: k + 1,
    objective: objectiveAt(k),
    gapS: Math.max(...at(k).map(({ slack }) => slack)),
    gapZ:
      k === 0 ? undefined : Math.abs(objectiveAt(k) - objectiveAt(k - 1)) / (Math.abs(objectiveAt(k)) || 1),
  }));
}
