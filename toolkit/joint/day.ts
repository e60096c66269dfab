import { couplingsOf } from "../../lib/case/couplings.js";
import { clamp } from "../../lib/numbers.js";
import type { GasPlan } from "../../lib/run/coupling.js";
import { ClaimedBounds } from "../../lib/solver/claimed-bounds.js";
import { Model } from "../../lib/solver/model.js";
import type { Solution } from "../../lib/solver/solution.js";
import { withSolver } from "../../lib/solver/solver.js";
import { withoutLookAhead } from "../../lib/time/horizon.js";
import { solveCommitment } from "../../services/eno/model/commitment.js";
import { solveDispatch, solveRelaxed } from "../../services/eno/model/dispatch.js";
import { effortFor } from "../../services/eno/model/effort.js";
import { addPowerProblem } from "../../services/eno/model/problem.js";
import { readSchedule } from "../../services/eno/model/read-schedule.js";
import { NO_LOOK_AHEAD_NOTE, scheduleDay } from "../../services/eno/model/schedule.js";
import type { PowerDay } from "../../services/eno/model/types.js";
import { hasBands } from "../../services/gno/model/bands/edges.js";
import { dispatchGas } from "../../services/gno/model/dispatch.js";
import { gasPeriods, holdsGas } from "../../services/gno/model/period.js";
import type { GasDay } from "../../services/gno/model/types.js";
import { GasSide } from "./gas-side.js";
import { solveJointHorizon } from "./horizon.js";
import type { JointAttempt, JointDay } from "./types.js";

/** Rounds of cuts on the relaxation and on each commitment, and searches for a commitment. */
const MOST = { relaxed: 8, dispatch: 40, commitments: 6 };

const NO_BANDS_NOTE =
  "The method joint sends no messages and has no privacy, so it plans with the true loads and ignores privacy_band.";

export type { JointDay };

/** Schedules both networks in one model. Where the look-ahead has no schedule, the day is planned without it. */
export function solveJointDay(gasDay: GasDay, powerDay: PowerDay): JointDay {
  const day = solveWithTrueLoads(gasDay, powerDay);
  if (!hasBands(gasDay.gas)) return day;
  return { ...day, dispatch: { ...day.dispatch, notes: [...day.dispatch.notes, NO_BANDS_NOTE] } };
}

function solveWithTrueLoads(gasDay: GasDay, powerDay: PowerDay): JointDay {
  const { found, ...day } = (holdsGas(gasDay.gas) ? solveJointHorizon : solveJointPeriods)(gasDay, powerDay);
  const gasAlone = !found && withoutLookAhead(gasDay.gas.contract, gasDay);
  if (!gasAlone) return day;
  const short = solveWithTrueLoads(gasAlone, { ...powerDay, horizon: gasAlone.horizon });
  return { ...short, schedule: { ...short.schedule, notes: [...short.schedule.notes, NO_LOOK_AHEAD_NOTE] } };
}

/** For steady flow. The gap is proven against the model with its cuts. */
function solveJointPeriods(gasDay: GasDay, powerDay: PowerDay): JointAttempt {
  const units = couplingsOf(gasDay.gas.contract);
  const countWells = powerDay.settings.objective === "system";
  const model = new Model();
  const problem = addPowerProblem(model, powerDay, { gasBill: !countWells });
  const sides = gasPeriods(gasDay).map((period, t) => new GasSide(model, period, t, problem.gas, countWells));
  const scheduleOf = (solution: Solution, gap = 0) => readSchedule(problem, { solution, gap });
  const cut = (solution: Solution, plan: GasPlan) =>
    sides.filter((side) => side.cut(plan, (expression) => solution.value(expression))).length > 0;

  let best: Solution | undefined;
  let last: Solution | undefined;
  let claims = new ClaimedBounds();
  let infeasible = false;
  let states = sides.map(({ state }) => state);
  const gapOf = ({ objective }: Solution) => claims.gapOf(objective);

  withSolver(model, (solver) => {
    for (let round = 0; round < MOST.relaxed; round++) {
      const relaxed = solveRelaxed(problem, solver, 1e-4);
      if (!relaxed) break;
      claims.add(relaxed.objective);
      const plan = problem.gas.map((periods, unit) =>
        periods.map((gas) => clamp(relaxed.value(gas), 0, units[unit].maxGas)),
      );
      if (!cut(relaxed, plan)) break;
    }
    for (let search = 0; search < MOST.commitments; search++) {
      const commitment = solveCommitment(problem);
      infeasible = !commitment;
      if (!commitment) break;
      if (commitment.eased) claims = new ClaimedBounds();
      claims.add(commitment.bound);
      let solution: Solution | undefined = commitment.solution;
      for (let round = 0; solution && round < MOST.dispatch; round++) {
        last = solution;
        if (cut(solution, scheduleOf(solution).consumption))
          solution = solveDispatch(problem, solver, solution);
        else {
          if (solution.objective < (best?.objective ?? Infinity))
            [best, states] = [solution, sides.map(({ state }) => state)];
          break;
        }
      }
      // With no new cut, another search would find the same commitment.
      if (best && (last === commitment.solution || gapOf(best) <= 2 * effortFor(powerDay).gap)) break;
    }
  });

  const chosen = best ?? last;
  // With no point at all, the power side's own plan shows what the gas network cannot do.
  const schedule = chosen ? scheduleOf(chosen, gapOf(chosen)) : scheduleDay(powerDay);
  const dispatch = dispatchGas(gasDay, schedule.consumption, schedule.consumption, states);
  return { schedule, dispatch, converged: best !== undefined || infeasible, found: best !== undefined };
}
