import { type Expression, sum, times } from "../../../../lib/solver/expression.js";
import type { GasPeriod } from "../period.js";
import { scaledWellCost } from "./delivery.js";
import { lostWorth } from "./most-gas.js";
import { buildPeriod, type PeriodModel, PRIORITY } from "./period-problem.js";

/** Sub-problem A or B for one period, as a model with no pipe law yet. */
export interface Goal extends PeriodModel {
  /** The scaled cost to minimise. */
  cost: Expression;
  /** The paper's objective, in money: eq. 1 or eq. 34. */
  objective: Expression;
}

export function allocationGoal(period: GasPeriod, requests: number[], worth: number[]): Goal {
  const built = buildPeriod(period, requests);
  return {
    ...built,
    cost: sum(lostWorth(built, worth), times(PRIORITY.request, built.extra)),
    objective: sum(built.units.map(({ taken }, unit) => times(worth[unit] * period.flowScale, taken))),
  };
}

export function deliveryGoal(period: GasPeriod, consumption: number[]): Goal {
  const built = buildPeriod(period, consumption);
  return {
    ...built,
    cost: sum(scaledWellCost(built), times(PRIORITY.request, built.deviation)),
    objective: built.network.wellCost,
  };
}
