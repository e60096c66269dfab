import { couplingsOf } from "../../../../lib/case/couplings.js";
import { total } from "../../../../lib/numbers.js";
import { type Expression, minus, sum, times } from "../../../../lib/solver/expression.js";
import type { GasPeriod } from "../period.js";
import type { FlowState } from "../solvers/flow-state.js";
import type { FlowAnswer } from "../solvers/sequential-lp.js";
import { FEW_CHOICES } from "../solvers/switches.js";
import { shareFairly } from "./fair-shares.js";
import { fromStarts, minimiseFirmFirst } from "./firm-first.js";
import { keepMinimums } from "./minimum-shares.js";
import {
  type PeriodModel,
  type PeriodProblem,
  PRIORITY,
  takenGas,
  withPeriodProblem,
} from "./period-problem.js";

/** A unit whose gas is worth nothing still gets what nobody else can use. */
const LEAST_WEIGHT = 1e-3;

export interface Allocation {
  /** By unit. */
  gas: number[];
  state: FlowState;
}

/** Each unit's worth, as a share of the dearest. */
export function weightsOf(worth: number[]): number[] {
  const dearest = worth.reduce((most, each) => Math.max(most, each), 0) || 1;
  return worth.map((each) => (each > 0 ? each / dearest : LEAST_WEIGHT));
}

/** Eq. 1 as a cost: the worth of the gas that units ask for and do not get, with the dearest gas worth 1. */
export function lostWorth({ units }: PeriodModel, worth: number[]): Expression {
  const weights = weightsOf(worth);
  const asked = total(units.map(({ request }, unit) => weights[unit] * request));
  return minus(asked, sum(units.map(({ taken }, unit) => times(weights[unit], taken))));
}

/** Each unit's `minGas`. A unit that asks for less says that it can run on that, so it gets all of it or nothing. */
export function leastUsable({ gas }: GasPeriod, requests: number[]): number[] {
  return couplingsOf(gas.contract).map(({ minGas = 0 }, unit) => Math.min(minGas, requests[unit]));
}

/** What the units ask for and the least that each can use, by unit and in the case's units. */
interface Claims {
  requests: number[];
  minimums: number[];
  /** See `keepMinimums`. */
  allIfTheyFit?: boolean;
}

/** Turns the cheapest answer into limits: each is nothing or at least the unit's minimum, and ties are shared. */
export function shareOut(
  problem: PeriodProblem,
  cost: Expression,
  cheapest: FlowAnswer,
  { requests, minimums, allIfTheyFit }: Claims,
): Allocation {
  const { model, search, network, units } = problem;
  const shares = units.map((unit, u) => ({ ...unit, minimum: minimums[u] / network.period.flowScale }));
  const sharing = { model, search, cost, keepSwitches: network.choices.length > FEW_CHOICES };
  const { served, denied, answer } = keepMinimums(sharing, shares, cheapest, { allIfTheyFit });
  const fair = shareFairly(
    problem,
    cost,
    answer,
    units.filter((_, u) => !denied.includes(shares[u])),
  );
  // The solver's noise must not leave a limit just under its minimum.
  const gas = takenGas(problem, fair, requests).map((each, u) =>
    served.includes(shares[u]) ? Math.max(each, minimums[u]) : each,
  );
  return { gas, state: fair.states[0] };
}

/** Maximises `Σ worth · gas`, with each unit's gas 0 or between its minimum and its request. Ties are shared fairly. */
export function mostGas(
  period: GasPeriod,
  requests: number[],
  worth: number[],
  start?: FlowState,
  minimums = leastUsable(period, requests),
): Allocation {
  const attempt = (from?: FlowState) =>
    withPeriodProblem(period, requests, from, (problem) => {
      const cost = sum(lostWorth(problem, worth), times(PRIORITY.request, problem.extra));
      const { answer, firmServed } = minimiseFirmFirst(problem, cost, { floor: 0 });
      return { ...shareOut(problem, cost, answer, { requests, minimums }), firmServed };
    });
  return fromStarts(period, [start], attempt, ({ firmServed }) => firmServed);
}

/**
 * As much of some gas as can be delivered, from a cold start: the same gas always gives the same flow. No unit has
 * a minimum unless it is given.
 */
export function flowFor(period: GasPeriod, gas: number[], minimums = gas.map(() => 0)): Allocation {
  return mostGas(
    period,
    gas,
    gas.map(() => 1),
    undefined,
    minimums,
  );
}
