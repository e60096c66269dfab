import { unlessNoAnswer } from "../../../lib/errors.js";
import { total } from "../../../lib/numbers.js";
import type { GasPlan } from "../../../lib/run/coupling.js";
import { ClaimedBounds } from "../../../lib/solver/claimed-bounds.js";
import { times } from "../../../lib/solver/expression.js";
import { withSolver } from "../../../lib/solver/solver.js";
import { dayTotal, dayValue, horizonOf } from "../../../lib/time/horizon.js";
import { worthByRank } from "./limits.js";
import { gasAt, gasPeriods, solvePeriods } from "./period.js";
import { firmFlow } from "./problems/firm-first.js";
import { allocationGoal, deliveryGoal, type Goal } from "./problems/goal.js";
import { NOISE, unitMaximums } from "./problems/period-problem.js";
import { ConePipe, solveInCones } from "./solvers/cone.js";
import type { GasDay } from "./types.js";

const TOLERANCE = 1e-6;
const ROUNDS = { relaxed: 20, integer: 4 };

/** How good sub-problem A's answer is for a day. */
export interface LimitsBound {
  /** Eq. 1 at the limits. */
  worth: number;
  /** No limits that obey Weymouth's equation are worth more. */
  worthBound: number;
  /** No such limits add up to more gas. */
  deliveredBound: number;
}

/** Bounds sub-problem A by the cone relaxation. The bound's own flows need not exist. */
export function boundLimits(day: GasDay, limits: GasPlan): LimitsBound {
  const periods = gasPeriods(day);
  const horizon = horizonOf(day.gas.contract, day);
  const most = (worthIn: (t: number) => number[]) =>
    dayTotal(
      horizon,
      solvePeriods(
        periods,
        (t) => gasAt(limits, t),
        (period, t) => {
          const worth = worthIn(t);
          const maximums = unitMaximums(period);
          const all = total(maximums.map((gas, unit) => gas * worth[unit]));
          if (gasAt(limits, t).every((gas, unit) => gas >= maximums[unit])) return all;
          const unit = Math.max(...worth.map(Math.abs)) * period.flowScale || 1;
          const held = total(gasAt(limits, t).map((gas, u) => gas * worth[u]));
          const claims = lowerBounds(allocationGoal(period, maximums, worth), -1 / unit);
          return Math.min(all, -unit * claims.under(-held / unit));
        },
      ),
    );
  const worths = periods.map((_, t) => worthByRank(day, t).map((each) => Math.max(0, each)));
  const { units } = day.gas.contract;
  const deliveredBound = most((t) => worths[t].map((_, row) => (row < units.length ? 1 : 0)));
  const alike = new Set(worths.flatMap((worth) => worth.slice(0, units.length))).size === 1;
  return {
    worth: total(limits.map((gas, unit) => dayValue(horizon, gas, (t) => worths[t][unit]))),
    worthBound: alike ? worths[0][0] * deliveredBound : most((t) => worths[t]),
    deliveredBound,
  };
}

/** No flows that deliver this consumption cost less at the wells. */
export function boundWellCost(day: GasDay, consumption: GasPlan): number {
  const dearest = Math.max(1, ...day.gas.wells.map(({ cost }) => Math.abs(cost)));
  return dayTotal(
    horizonOf(day.gas.contract, day),
    solvePeriods(
      gasPeriods(day),
      (t) => gasAt(consumption, t),
      (period, t) => {
        const goal = deliveryGoal(period, gasAt(consumption, t));
        goal.model.atMost(goal.deviation, 100 * NOISE);
        const unit = dearest * period.flowScale;
        return unit * lowerBounds(goal, 1 / unit).under();
      },
    ),
  );
}

/** What the relaxation proves of the least `factor · objective`. */
function lowerBounds({ model, network, objective }: Goal, factor: number): ClaimedBounds {
  const { period } = network;
  model.bound(network.firmShortfall, 0, firmFlow(period).firmShortfall / period.flowScale + NOISE);
  model.minimise(times(factor, objective));
  const cones = network.pipes.map((pipe) => new ConePipe(model, pipe));
  return withSolver(model, (solver) => {
    const claims = new ClaimedBounds();
    const solve = (relax: boolean) => () => {
      const solution = unlessNoAnswer(() =>
        solver.solve(relax ? { relax } : { gap: 1e-4, workLimit: 20_000 }),
      );
      if (solution) claims.add(solution.bound);
      return solution;
    };
    solveInCones(cones, solve(true), { tolerance: TOLERANCE, rounds: ROUNDS.relaxed });
    solveInCones(cones, solve(false), { tolerance: 100 * TOLERANCE, rounds: ROUNDS.integer });
    return claims;
  });
}
