import { total } from "../../../../lib/numbers.js";
import { times } from "../../../../lib/solver/expression.js";
import { gasCouplings } from "../../case/couplings.js";
import type { GasPeriod } from "../period.js";
import { fromStarts, minimiseFirmFirst } from "../problems/firm-first.js";
import { NOISE, PRIORITY, withLeanProblem, withoutInjections } from "../problems/period-problem.js";
import type { FlowState } from "../solvers/flow-state.js";

/** `Σ weights · gas ≤ bound`, in one period. */
export interface Cut {
  weights: number[];
  bound: number;
}

/**
 * How far inside the network's true limit a cut lies. A flat limit only needs room for rounding, as a share of
 * the flow scale. A tangent to a curved one lets through too much on both sides, so it gives up a share of itself.
 */
const MARGIN = { flat: 1e-6, curved: 1e-3 };
const LEAST_WEIGHT = 1e-5;

export interface Nearest {
  /** The deliverable gas that is closest to what was asked, by unit. */
  gas: number[];
  state: FlowState;
  /** Parts what was asked from what is deliverable. Absent when it was deliverable, or when nothing is. */
  cut?: Cut;
}

export function weigh(weights: number[], gas: number[]): number {
  return total(weights.map((weight, unit) => weight * gas[unit]));
}

/** What the values of the nodes, such as their prices, come to for the gas of each unit and injection. */
export function atCouplings({ gas }: GasPeriod, byNode: number[]): number[] {
  return gasCouplings(gas).map(
    ({ node, direction }) => direction * byNode[gas.nodes.findIndex(({ id }) => id === node)],
  );
}

/**
 * Finds the nearest deliverable gas, and the limit that it meets. No limit demands an injection. A tangent would
 * where firm load is short and takes the injected gas first, so there the units are limited as if none came.
 */
export function nearestDeliverable(period: GasPeriod, asked: number[], start?: FlowState): Nearest {
  const nearest = nearestByDuals(period, asked, start);
  if (!period.gas.injections || !nearest.cut || nearest.cut.bound >= 0) return nearest;
  const { weights } = nearest.cut;
  // The margin alone must not rule out a period in which nothing is burnt or injected.
  if (weigh(weights, nearest.gas) >= -10 * NOISE * period.flowScale)
    return { ...nearest, cut: { weights, bound: 0 } };
  if (withoutInjections(period, weights).some((weight) => weight < 0)) return nearest;
  const { cut, ...alone } = nearestByDuals(period, withoutInjections(period, asked), nearest.state);
  if (!cut) return nearest;
  return {
    ...alone,
    cut: { weights: withoutInjections(period, cut.weights), bound: Math.max(0, cut.bound) },
  };
}

/** The duals of the nodes are the weights of the cut. */
function nearestByDuals(period: GasPeriod, asked: number[], start?: FlowState): Nearest {
  const attempt = (from?: FlowState) =>
    withLeanProblem(period, asked, from, (problem) => {
      const { network, deviation, units, search } = problem;
      const { answer, firmServed } = minimiseFirmFirst(problem, times(PRIORITY.request, deviation), {
        floor: 0,
      });
      const { solution, states } = answer;
      if (!firmServed || solution.value(deviation) <= NOISE)
        return { gas: asked, state: states[0], firmServed };

      const gas = units.map((unit) => Math.max(0, solution.value(unit.gas)) * period.flowScale);
      const duals = atCouplings(
        period,
        network.balances.map((balance) => solution.dual(balance)),
      );
      const largest = Math.max(...duals.map(Math.abs)) || 1;
      const weights = duals.map((dual) =>
        Math.abs(dual / largest) < LEAST_WEIGHT ? 0 : Number((dual / largest).toFixed(7)),
      );
      const curve = search.isCurved(answer) ? MARGIN.curved * weigh(weights.map(Math.abs), gas) : 0;
      const bound = weigh(weights, gas) - MARGIN.flat * period.flowScale - curve;
      const cut = { weights, bound: weights.some((weight) => weight < 0) ? bound : Math.max(0, bound) };
      return { gas, state: states[0], cut, firmServed };
    });
  return fromStarts(period, [start], attempt, ({ firmServed }) => firmServed);
}
