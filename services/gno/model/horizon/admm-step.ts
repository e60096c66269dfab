import { meanPrice, type Penalty } from "../../../../lib/admm/penalty.js";
import { addPenaltyCost, penaltyTerms } from "../../../../lib/admm/penalty-cost.js";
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
    const { flowScale } = network;
    const scale = 10 / (steepest * flowScale);
    const inPieces = () =>
      times(
        scale,
        sum(
          network.horizon.periods.map((t) => {
            const gas = draws.filter((draw) => draw.t === t).map(({ taken }) => times(flowScale, taken));
            return addPenaltyCost(model, couplings, gas, penalty, t);
          }),
        ),
      );
    const terms = draws.map(({ unit, t, taken }) => ({
      taken,
      ...penaltyTerms(couplings, penalty, unit, t),
    }));
    const { solution, states } = problem.minimise(countsSupply ? times(scale, network.supplyCost) : 0, {
      rough: true,
      curved: {
        linear: sum(terms.map(({ taken, slope }) => times(scale * slope * flowScale, taken))),
        squares: terms.map(({ taken, weight }) => ({
          variable: taken,
          weight: scale * weight * flowScale ** 2,
        })),
        inPieces,
      },
    });
    return { gas: problem.takenGas(solution, maximumPlan(day)), states };
  });
}
