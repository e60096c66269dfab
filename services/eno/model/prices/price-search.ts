import { total } from "../../../../lib/numbers.js";
import { Model } from "../../../../lib/solver/model.js";
import { withSolver } from "../../../../lib/solver/solver.js";
import type { Relaxation } from "../neighbourhood.js";
import type { PowerProblem } from "../problem.js";
import { type Bid, Market, type PriceOf } from "./market.js";
import { meritOrderPrices } from "./merit-order.js";
import { UnitPlanner } from "./unit-planner.js";

const MAX_ROUNDS = 200;
/** How far prices may move in a round, in multiples of the mean first price, and how that changes. */
const REACH = { first: 0.1, most: 1e6, growth: 1.5, shrinkage: 0.7 };
/** The solver's own rounding hides a smaller relative gap. */
const FINEST = 1e-7;
/** MW. */
const NOISE = 1e-6;

/**
 * Relaxes a day by column generation. A market sets prices, each unit bids its best plan, and the market mixes
 * the plans anew. Any prices prove a bound, which ends within a relative `tolerance` of the best that prices can
 * prove, or, once `outOfTime`, as soon as the market clears. It is `undefined` where no prices clear the market.
 */
export function searchPrices(
  problem: PowerProblem,
  tolerance: number,
  outOfTime: () => boolean,
): Relaxation | undefined {
  // A negative price would turn a unit's curve upside down.
  if (problem.units.some(({ fuelPrices }) => fuelPrices.some((price) => price < 0))) return undefined;
  const planners = problem.units.map((day) => new UnitPlanner(day, tolerance / 2));
  const merit = meritOrderPrices(problem);
  const level = total(merit.map(Math.abs)) / merit.length || 1;
  const model = new Model();
  return withSolver(model, (solver) => {
    const market = new Market(model, solver, problem);
    const bidsAt = (priceOf: PriceOf) =>
      planners.flatMap((planner, unit): Bid[] => {
        const prices = market.pricesFor(unit, priceOf);
        const plan = planner.bestPlan(prices);
        return plan ? [{ unit, plan, prices }] : [];
      });

    let centre: PriceOf = ({ kind, t }) => (kind === "energy" ? merit[t] : 0);
    let reach = REACH.first;
    let bound = -Infinity;
    market.admit(bidsAt(centre));
    for (let round = 0; round < MAX_ROUNDS && reach < REACH.most; round++) {
      const mix = market.clear(centre, reach * level);
      if (!mix) break;
      const prices: PriceOf = ({ balance }) => mix.dual(balance);
      const bids = bidsAt(prices);
      const proven = mix.objective - total(bids.map((bid) => market.gain(mix, bid)));
      const slack = Math.max(tolerance, FINEST) * Math.max(1, Math.abs(mix.objective));
      const settled = outOfTime() || mix.objective - Math.max(bound, proven) <= slack;
      if (settled && market.traded(mix) < NOISE)
        return { bound: Math.max(bound, proven), ...market.read(mix) };

      if (settled || proven - bound > (mix.objective - bound) / 2) reach *= REACH.growth;
      else if (proven < bound) reach *= REACH.shrinkage;
      if (proven > bound) [centre, bound] = [prices, proven];
      market.admit(bids.filter((bid) => market.gain(mix, bid) > slack / bids.length / 10));
    }
    return undefined;
  });
}
