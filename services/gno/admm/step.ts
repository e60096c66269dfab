import { meanPrice, type Penalty } from "../../../lib/admm/penalty.js";
import { addPenaltyCost } from "../../../lib/admm/penalty-cost.js";
import { couplingsOf } from "../../../lib/case/couplings.js";
import type { GasPlan } from "../../../lib/run/coupling.js";
import { type Expression, sum, times } from "../../../lib/solver/expression.js";
import { solveHorizonStep } from "../model/horizon/admm-step.js";
import { gasAt, gasPeriods, holdsGas, planOf, solvePeriods } from "../model/period.js";
import { firmFlow, fromStarts, minimiseFirmFirst } from "../model/problems/firm-first.js";
import type { Allocation } from "../model/problems/most-gas.js";
import {
  contractMaximums,
  NOISE,
  type PeriodProblem,
  PRIORITY,
  takenGas,
  withPeriodProblem,
} from "../model/problems/period-problem.js";
import type { FlowState } from "../model/solvers/flow-state.js";
import type { GasDay } from "../model/types.js";

export interface GasIterate {
  gas: GasPlan;
  /** By period, for the next iteration to start from. */
  states: FlowState[];
}

/** The deliverable gas with the least penalty, and the least well cost if the objective is the system's. */
export function solveGasStep(day: GasDay, penalty: Penalty, starts?: FlowState[]): GasIterate {
  if (holdsGas(day.gas)) return solveHorizonStep(day, penalty, starts);
  const units = couplingsOf(day.gas.contract);
  const countsWells = day.settings.objective === "system";
  const answers = solvePeriods<Allocation>(
    gasPeriods(day),
    (t) => [gasAt(penalty.targets, t), gasAt(penalty.prices, t), penalty.steps[t]],
    (period, t, previous) => {
      const maximums = contractMaximums(period);
      const wellCosts = countsWells ? period.gas.wells.map(({ cost }) => cost) : [];
      const slopes = [penalty.steps[t] * meanPrice(units), ...gasAt(penalty.prices, t), ...wellCosts];
      const scale = period.flowScale * (Math.max(...slopes.map(Math.abs)) || 1);
      const attempt = (from?: FlowState) =>
        withPeriodProblem(period, maximums, from, (problem) => {
          const gas = problem.units.map(({ taken }) => times(period.flowScale, taken));
          const money = sum(
            addPenaltyCost(problem.model, units, gas, penalty, t),
            countsWells ? problem.network.wellCost : 0,
          );
          const { answer, firmServed } = minimiseUnforced(
            problem,
            sum(times(1 / scale, money), times(PRIORITY.request, problem.extra)),
          );
          return { gas: takenGas(problem, answer, maximums), state: answer.states[0], firmServed };
        });
      return fromStarts(period, [starts?.[t] ?? previous?.state], attempt, ({ firmServed }) => firmServed);
    },
  );
  return { gas: planOf(answers.map(({ gas }) => gas)), states: answers.map(({ state }) => state) };
}

/** Firm load that is short would draw every injection to its maximum at any price, and the sides would never agree. */
function minimiseUnforced(problem: PeriodProblem, cost: Expression) {
  const { model, network } = problem;
  const { period } = network;
  const short = period.gas.injections ? firmFlow(period).firmShortfall / period.flowScale : 0;
  if (short <= NOISE) return minimiseFirmFirst(problem, cost);
  model.bound(network.firmShortfall, 0, short + NOISE);
  const answer = problem.minimise(cost);
  return { answer, firmServed: answer.exact };
}
