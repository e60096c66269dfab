import { total } from "../../../../lib/numbers.js";
import type { GasOffer, GasPlan, SharedLimit, SpanningLimit } from "../../../../lib/run/coupling.js";
import { type Expression, sum, times } from "../../../../lib/solver/expression.js";
import type { Solution } from "../../../../lib/solver/solution.js";
import { NOISE, PRIORITY } from "../problems/period-problem.js";
import type { HorizonProblem } from "./problem.js";

/** A weight under this share of the largest is left out. */
const LEAST_WEIGHT = 1e-3;
/** How far inside the network's true limit a cut lies, as a share of the gas that it weighs. */
const MARGIN = 1e-4;

export function weigh({ terms }: Pick<SpanningLimit, "terms">, plan: GasPlan): number {
  return total(terms.map(({ t, unit, weight }) => weight * plan[unit][t]));
}

export interface Nearest {
  /** The deliverable plan that is closest to what was asked. */
  gas: GasPlan;
  /** Parts what was asked from what is deliverable. Absent when it was deliverable. */
  cut?: SpanningLimit;
}

/** Finds the deliverable plan that differs least from one that is asked for, in gas added over all its entries. */
export function nearestPlan(problem: HorizonProblem, asked: GasPlan, rough = false): Nearest {
  problem.ask(asked);
  return cutOff(problem, asked, problem.deviation(), rough);
}

/**
 * Gives a function that scales a whole plan down until it can be delivered. The nearest plan mostly rests on several
 * limits, and its cut is a blend of them. A scaled plan rests on one, so its cut is that limit itself.
 */
export function scalingDown(problem: HorizonProblem): (asked: GasPlan) => Nearest {
  const { model, draws } = problem;
  const loss = model.variable({ max: 1 });
  const rows = draws.map(({ taken }) => model.atLeast(sum(taken, loss), 0));
  const setters = rows.map((row) => model.adjustable(row, loss));
  return (asked) => {
    problem.ask(asked);
    for (const [index, { request }] of draws.entries()) {
      setters[index](Math.max(request, NOISE));
      model.boundRow(rows[index], request, Infinity);
    }
    const nearest = cutOff(problem, asked, sum(loss, problem.extra), true);
    for (const row of rows) model.drop(row);
    return nearest;
  };
}

function cutOff(problem: HorizonProblem, asked: GasPlan, miss: Expression, rough: boolean): Nearest {
  const { solution } = problem.minimise(times(PRIORITY.request, miss), {
    floor: 0,
    rough,
    keepSwitches: rough,
  });
  if (solution.value(miss) <= NOISE) return { gas: asked };
  return restingLimit(problem, solution);
}

/** The duals at the couplings' nodes weigh the limit that keeps a solution from the gas that was asked for. */
export function restingLimit(problem: HorizonProblem, solution: Solution): Nearest {
  const gas = problem.gasOf(solution);
  const duals = problem.marginals(solution);
  const largest = duals.flat().reduce((most, dual) => Math.max(most, Math.abs(dual)), 0) || 1;
  const terms = problem.draws
    .map(({ t, unit }) => ({ t, unit, weight: Number((duals[unit][t] / largest).toFixed(6)) }))
    .filter(({ weight }) => Math.abs(weight) >= LEAST_WEIGHT);
  if (terms.length === 0) return { gas };
  const weighed = total(terms.map(({ t, unit, weight }) => Math.abs(weight) * gas[unit][t]));
  const bound = weigh({ terms }, gas) - MARGIN * weighed - 1e-6 * problem.network.flowScale;
  return { gas, cut: { terms, bound: statesMinimum({ terms }) ? bound : Math.max(0, bound) } };
}

/** A cut moved out to the limit that it was made from, for a model that is to prove a bound. */
export function withoutMargin({ terms, bound }: SpanningLimit): SpanningLimit {
  return { terms, bound: bound + MARGIN * Math.abs(bound) };
}

/** Whether less gas can break a limit. */
export function statesMinimum({ terms }: Pick<SpanningLimit, "terms">): boolean {
  return terms.some(({ weight }) => weight < 0);
}

/** A limit for each period of a cut, which together imply it. They share the room that the cut leaves at `anchor`. */
export function splitByPeriod(cut: SpanningLimit, anchor: GasPlan): SpanningLimit[] {
  const periods = [...new Set(cut.terms.map(({ t }) => t))];
  const room = Math.max(0, cut.bound - weigh(cut, anchor)) / periods.length;
  return periods.map((period) => {
    const terms = cut.terms.filter(({ t }) => t === period);
    return { terms, bound: weigh({ terms }, anchor) + room };
  });
}

/** An offer of these limits, and of the cuts that they do not imply. A cut within one period is stated as such. */
export function offerOf(limits: GasPlan, cuts: SpanningLimit[]): GasOffer {
  const shared: SharedLimit[] = [];
  const spanning: SpanningLimit[] = [];
  for (const { terms, bound } of cuts) {
    if (weigh({ terms: terms.filter(({ weight }) => weight > 0) }, limits) <= bound) continue;
    const [{ t }] = terms;
    if (terms.some((term) => term.t !== t)) spanning.push({ terms, bound });
    else {
      const weights = limits.map((_, unit) => terms.find((term) => term.unit === unit)?.weight ?? 0);
      shared.push({ t, weights, bound });
    }
  }
  return { limits, shared, ...(spanning.length > 0 && { spanning }) };
}
