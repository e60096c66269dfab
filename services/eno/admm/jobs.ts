/** What the ENO runs in its solver threads for ADMM. */
import { meanPrice, type Penalty } from "../../../lib/admm/penalty.js";
import { addPenaltyCost } from "../../../lib/admm/penalty-cost.js";
import { couplingsOf } from "../../../lib/case/couplings.js";
import { clamp } from "../../../lib/numbers.js";
import { type GasOffer, type GasPlan, padded } from "../../../lib/run/coupling.js";
import { Model } from "../../../lib/solver/model.js";
import { withSolver } from "../../../lib/solver/solver.js";
import { withoutLookAhead } from "../../../lib/time/horizon.js";
import { solveCommitment } from "../model/commitment.js";
import { explainConflict } from "../model/conflict.js";
import { solveRelaxed } from "../model/dispatch.js";
import { meetingFinalLevels } from "../model/final-levels.js";
import { addPowerProblem } from "../model/problem.js";
import { solvePowerDay } from "../model/schedule.js";
import type { PowerDay, PowerSchedule } from "../model/types.js";

/** An iterate need not be exact: the final schedule is solved afresh, to the run's own gap. */
const ITERATE = { gap: 1e-3, curveError: 1e-5 };

/** About the errors that ADMM leaves, as shares of `maxGas` and of the mean price. */
const EDGE = { gas: 5e-3, price: 2e-2 };

export interface PowerIterate {
  gas: GasPlan;
  /** The model's binaries, if this step decided them. */
  binaries?: number[];
}

/** The gas with the least cost and penalty, with the commitment relaxed, decided now, or as decided earlier. */
export function solvePowerStep(
  day: PowerDay,
  penalty: Penalty,
  commitment: "relax" | "decide" | number[],
): PowerIterate {
  const whole = iterate(day, penalty, commitment);
  if (whole) return whole;
  const dayAlone = withoutLookAhead(day.power.contract, day);
  const short = dayAlone && iterate(dayAlone, penalty, commitment);
  if (!short) throw explainConflict(dayAlone ?? day);
  return { ...short, gas: padded(short.gas, penalty.steps.length) };
}

function iterate(
  day: PowerDay,
  penalty: Penalty,
  commitment: "relax" | "decide" | number[],
): PowerIterate | undefined {
  const units = couplingsOf(day.power.contract);
  const settings = { ...day.settings, gap: Math.max(day.settings.gap ?? 0, ITERATE.gap) };
  const model = new Model();
  const problem = addPowerProblem(
    model,
    { ...day, settings },
    { gasBill: settings.objective === "electricity" },
  );
  for (const t of problem.forecast.periods) {
    model.addCost(
      addPenaltyCost(
        model,
        units,
        problem.gas.map((gas) => gas[t]),
        penalty,
        t,
      ),
    );
  }
  // Listed before any search, which may add binaries for the stores, so that every round has the same list.
  const binaries = model.openBinaries();
  // A commitment of another length was decided for the day alone.
  if (Array.isArray(commitment) && commitment.length !== binaries.length) return undefined;
  if (Array.isArray(commitment))
    for (const [index, binary] of binaries.entries()) model.fix(binary, commitment[index]);

  const relax = () => {
    const solution = withSolver(model, (solver) => solveRelaxed(problem, solver, ITERATE.curveError));
    return solution && { solution };
  };
  const solution = (commitment === "decide" ? solveCommitment(problem) : meetingFinalLevels(problem, relax))
    ?.solution;
  if (!solution) return undefined;
  return {
    gas: problem.gas.map((periods, unit) =>
      periods.map((gas) => clamp(solution.value(gas), 0, units[unit].maxGas)),
    ),
    binaries:
      commitment === "decide" ? binaries.map((binary) => Math.round(solution.value(binary))) : undefined,
  };
}

/** The day's schedule within checked limits. For the system's cost, ADMM's prices stand in for the contract's. */
export function scheduleWithin(
  day: PowerDay,
  { limits, shared, spanning }: GasOffer,
  prices: number[][],
  agreed?: GasPlan,
): PowerSchedule {
  const firm = () => (agreed ? firmPrices(day, prices, agreed, limits) : prices);
  const gasPrices = day.settings.objective === "system" ? firm() : undefined;
  return solvePowerDay(day, { limits, gasPrices }, shared, spanning);
}

/**
 * Where the agreed gas is none, or all that is offered, a whole range of prices supports it. ADMM may end at the edge
 * of that range, where the ENO would as soon take other gas that costs the wells far more. Such a price moves inwards.
 */
function firmPrices(day: PowerDay, prices: number[][], agreed: GasPlan, limits: GasPlan): number[][] {
  const couplings = couplingsOf(day.power.contract);
  const step = EDGE.price * meanPrice(couplings);
  return prices.map((row, unit) =>
    row.map((price, t) => {
      const [gas, near] = [agreed[unit][t], EDGE.gas * couplings[unit].maxGas];
      if (gas <= near) return price + step;
      return gas >= limits[unit][t] - near ? price - step : price;
    }),
  );
}
