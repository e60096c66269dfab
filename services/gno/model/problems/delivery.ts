import { couplingsOf } from "../../../../lib/case/couplings.js";
import { total } from "../../../../lib/numbers.js";
import { type Expression, sum, times } from "../../../../lib/solver/expression.js";
import type { Solution } from "../../../../lib/solver/solution.js";
import type { GasNetwork } from "../network/network.js";
import type { GasPeriod } from "../period.js";
import type { FlowState } from "../solvers/flow-state.js";
import type { FlowAnswer } from "../solvers/sequential-lp.js";
import { conflictingLimits } from "./conflict.js";
import { minimiseFirmFirst } from "./firm-first.js";
import {
  NOISE,
  type PeriodModel,
  type PeriodProblem,
  PRIORITY,
  withPeriodProblem,
} from "./period-problem.js";

/** A miss of this share of the period's gas is rounding. */
export const ROUNDING = 5e-7;

/** A miss under this share may come from a limit found at another point within Weymouth's tolerance. */
const NEAR = 1e-5;

/** One period of sub-problem B. */
export interface Delivery {
  feasible: boolean;
  network: GasNetwork;
  solution: Solution;
  state: FlowState;
  /** By unit. */
  delivered: number[];
  /** By node. */
  prices: number[];
  /** The limits that stand in the way of an infeasible period. */
  conflict: string[];
}

/** Eq. 34: delivers the consumption at the least well cost, or else finds the nearest flow. */
export function deliver(period: GasPeriod, consumption: number[], start?: FlowState): Delivery {
  return withPeriodProblem(period, consumption, start, (problem) => {
    const { model, network, deviation, units, search } = problem;
    const cost = scaledWellCost(problem);
    const missed = ({ solution }: FlowAnswer) => solution.value(deviation);
    const weighted = sum(cost, times(PRIORITY.request, deviation));
    let { answer, firmServed } = minimiseFirmFirst(problem, weighted, { floor: leastWellCost(problem) });
    if (missed(answer) > NOISE || !answer.exact) {
      // Behind a weak pipe, the last digit of a firm shortfall can be worth much of a unit's gas.
      const { max } = model.boundsOf(network.firmShortfall);
      if (max > NOISE) model.bound(network.firmShortfall, 0, max + 20 * NOISE);
      answer = problem.minimise(times(PRIORITY.request, deviation), { floor: 0 });
      if (answer.exact && missed(answer) < NEAR) {
        model.atMost(
          deviation,
          Math.min(Math.max(0, missed(answer)), rounding(network, answer.solution) / 2),
        );
        const cheapest = search.minimise(weighted, { keepSwitches: true });
        if (cheapest?.exact) answer = cheapest;
      }
    }
    const { solution, exact, states } = answer;
    const underrun = total(network.wells.map((well) => solution.value(well.underrun)));
    const feasible = firmServed && exact && Math.max(missed(answer), underrun) <= rounding(network, solution);
    const cause = feasible || !exact || underrun <= NOISE ? answer : leastShortfall(problem);
    return {
      ...{ feasible, network, solution, state: states[0] },
      delivered: feasible ? consumption : units.map(({ gas }) => solution.value(gas) * period.flowScale),
      conflict: feasible ? [] : conflictingLimits(network, cause.solution),
      prices: feasible ? nodalPrices(problem, solution) : network.balances.map(() => 0),
    };
  });
}

function leastShortfall({ minimise, network, model }: PeriodProblem): FlowAnswer {
  model.bound(network.firmShortfall, 0, Infinity);
  return minimise(network.firmShortfall, { keepSwitches: true });
}

function rounding({ wells }: GasNetwork, solution: Solution): number {
  return Math.max(2 * NOISE, ROUNDING * total(wells.map(({ output }) => solution.value(output))));
}

function dearestWell({ gas }: GasPeriod): number {
  return gas.wells.reduce((most, { cost }) => Math.max(most, Math.abs(cost)), 0) || 1;
}

/** The wells' cost, with the dearest gas worth 1. */
export function scaledWellCost({ network }: PeriodModel): Expression {
  return times(1 / (dearestWell(network.period) * network.period.flowScale), network.wellCost);
}

/** The scaled cost if the network were no obstacle: wells in merit order. */
function leastWellCost({ network: { period }, units }: PeriodModel): number {
  const wells = period.gas.wells.toSorted((a, b) => a.cost - b.cost);
  const drawn = couplingsOf(period.gas.contract).map(({ direction }, row) => direction * units[row].request);
  const asked = total(period.demand) + total(drawn) * period.flowScale;
  let left = Math.max(0, asked - total(wells.map(({ minOutput }) => minOutput)));
  let cost = 0;
  for (const well of wells) {
    const more = Math.min(left, well.maxOutput - well.minOutput);
    cost += well.cost * (well.minOutput + more);
    left -= more;
  }
  return cost / (dearestWell(period) * period.flowScale);
}

/**
 * What the last unit of gas at each node costs. Consumption that sits on a limit has no price for one more
 * unit, so every offtake may fall very slightly, which moves the flow off the limit.
 */
function nodalPrices(problem: PeriodProblem, solution: Solution): number[] {
  const { model, network, units, search } = problem;
  const backOff = 10 * NOISE;
  model.bound(network.firmShortfall, 0, Infinity);
  for (const { taken, extra } of units) {
    model.bound(taken, solution.value(taken) - backOff, solution.value(taken));
    model.fix(extra, solution.value(extra));
  }
  for (const short of network.shortfalls)
    model.bound(short, solution.value(short), solution.value(short) + backOff);
  for (const { underrun } of network.wells) model.fix(underrun, solution.value(underrun));
  const priced = search.marginals(scaledWellCost(problem)) ?? solution;
  return network.balances.map((balance) => priced.dual(balance) * dearestWell(network.period) + 0);
}
