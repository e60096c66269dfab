import type { CouplingUnit } from "../case/types.js";
import { range } from "../numbers.js";
import { type Expression, minus, sum, times } from "../solver/expression.js";
import type { Model } from "../solver/model.js";
import { meanPrice, type Penalty } from "./penalty.js";

/** Where the square bends, as shares of `maxGas`: finest near the target, where convergence is decided. */
const BENDS = [0, ...range(10).map((k) => 2.5 ** (k - 9))];

/** One period's penalty on the units' gas, in money. HiGHS has no mixed-integer QP, so the square is piecewise. */
export function addPenaltyCost(
  model: Model,
  units: CouplingUnit[],
  gas: Expression[],
  { targets, prices, steps }: Penalty,
  t: number,
): Expression {
  const step = steps[t] * meanPrice(units);
  const costs = units.map(({ maxGas }, unit) => {
    const bill = times(prices[unit][t], gas[unit]);
    if (step === 0 || maxGas === 0) return bill;
    const pieces = BENDS.slice(1).map((end, k) => ({
      slope: (step * maxGas * (BENDS[k] + end)) / 2,
      over: model.variable({ max: end - BENDS[k] }),
      under: model.variable({ max: end - BENDS[k] }),
    }));
    const deviation = times(1 / maxGas, minus(gas[unit], targets[unit][t]));
    model.equal(deviation, sum(pieces.map(({ over, under }) => minus(over, under))));
    return sum(
      bill,
      pieces.map(({ slope, over, under }) => times(slope, sum(over, under))),
    );
  });
  return sum(costs);
}

/** The same penalty on one unit's gas with its square whole: `slope · gas + weight · gas²`, and a constant. */
export function penaltyTerms(
  units: CouplingUnit[],
  { targets, prices, steps }: Penalty,
  unit: number,
  t: number,
): { slope: number; weight: number } {
  const { maxGas } = units[unit];
  const weight = maxGas === 0 ? 0 : (steps[t] * meanPrice(units)) / maxGas / 2;
  return { slope: prices[unit][t] - 2 * weight * targets[unit][t], weight };
}
