import { meanPrice, type Penalty } from "../../../../lib/admm/penalty.js";
import { addPenaltyCost } from "../../../../lib/admm/penalty-cost.js";
import { couplingsOf } from "../../../../lib/case/couplings.js";
import type { GasPlan } from "../../../../lib/run/coupling.js";
import { sum, times } from "../../../../lib/solver/expression.js";
import type { FlowState } from "../solvers/flow-state.js";
import type { GasDay } from "../types.js";
import { withHorizonProblem } from "./baseline.js";
import { dearestSupply } from "./dispatch.js";
import { maximumPlan } from "./limits.js";

/** The GNO's step of ADMM for a whole horizon. An iterate need not be exact: the final limits are checked. */
export function solveHorizonStep(
  day: GasDay,
  penalty: Penalty,
  start?: FlowState[],
): { gas: GasPlan; states: FlowState[] } {
  const couplings = couplingsOf(day.gas.contract);
  const countsSupply = day.settings.objective === "system";
  const slopes = [
    ...penalty.steps.map((step) => step * meanPrice(couplings)),
    ...penalty.prices.flat(),
    countsSupply ? dearestSupply(day) : 0,
  ];
  const steepest = slopes.reduce((most, slope) => Math.max(most, Math.abs(slope)), 0) || 1;
  return withHorizonProblem(day, { pressureLimits: "inside", start }, (problem) => {
    const { model, draws, network } = problem;
    const penalties = network.horizon.periods.map((t) => {
      const gas = draws.filter((draw) => draw.t === t).map(({ taken }) => times(network.flowScale, taken));
      return addPenaltyCost(model, couplings, gas, penalty, t);
    });
    const money = sum(penalties, countsSupply ? network.supplyCost : 0);
    const { solution, states } = problem.minimise(times(10 / (steepest * network.flowScale), money), {
      rough: true,
    });
    return { gas: problem.takenGas(solution, maximumPlan(day)), states };
  });
}
