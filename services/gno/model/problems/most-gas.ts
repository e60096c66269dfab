import { total } from "../../../../lib/numbers.js";
import { type Expression, minus, sum, times } from "../../../../lib/solver/expression.js";
import type { GasPeriod } from "../period.js";
import type { FlowState } from "../solvers/flow-state.js";
import { shareFairly } from "./fair-shares.js";
import { fromStarts, minimiseFirmFirst } from "./firm-first.js";
import { type PeriodModel, PRIORITY, takenGas, withPeriodProblem } from "./period-problem.js";

/** A unit whose gas is worth nothing still gets what nobody else can use. */
const LEAST_WEIGHT = 1e-3;

export interface Allocation {
  /** By unit. */
  gas: number[];
  state: FlowState;
}

/** Eq. 1 as a cost: the worth of the gas that units ask for and do not get, with the dearest gas worth 1. */
export function lostWorth({ units }: PeriodModel, worth: number[]): Expression {
  const dearest = Math.max(0, ...worth) || 1;
  const weights = worth.map((each) => (each > 0 ? each / dearest : LEAST_WEIGHT));
  const asked = total(units.map(({ request }, unit) => weights[unit] * request));
  return minus(asked, sum(units.map(({ taken }, unit) => times(weights[unit], taken))));
}

/** Maximises `Σ worth · gas` with each unit's gas up to its request, and shares ties fairly. */
export function mostGas(
  period: GasPeriod,
  requests: number[],
  worth: number[],
  start?: FlowState,
): Allocation {
  const attempt = (from?: FlowState) =>
    withPeriodProblem(period, requests, from, (problem) => {
      const cost = sum(lostWorth(problem, worth), times(PRIORITY.request, problem.extra));
      const { answer, firmServed } = minimiseFirmFirst(problem, cost, { floor: 0 });
      const fair = shareFairly(problem, cost, answer);
      return { gas: takenGas(problem, fair, requests), state: fair.states[0], firmServed };
    });
  return fromStarts(period, [start], attempt, ({ firmServed }) => firmServed);
}

/** As much of some gas as can be delivered, from a cold start: the same gas always gives the same flow. */
export function flowFor(period: GasPeriod, gas: number[]): Allocation {
  return mostGas(
    period,
    gas,
    gas.map(() => 1),
  );
}
