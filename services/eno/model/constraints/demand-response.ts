import { total } from "../../../../lib/numbers.js";
import { type Expression, minus, sum, times } from "../../../../lib/solver/expression.js";
import type { Model } from "../../../../lib/solver/model.js";
import { type Horizon, withinDay } from "../../../../lib/time/horizon.js";
import type { DemandResponse } from "../../case/types.js";

/** Relative changes, by period. */
export interface Response {
  priceChange: Expression[];
  loadChange: Expression[];
}

/** The rules for the day's own periods. A cross elasticity is that of a whole hour's price. */
export function rulesInPeriods(horizon: Horizon, rules: DemandResponse): DemandResponse {
  const clock = withinDay(horizon, horizon.clock);
  return {
    ...rules,
    tariffOf: clock.map((own) => rules.tariffOf[own]),
    crossElasticity: clock.map((own) =>
      clock.map((other) => rules.crossElasticity[own][other] * horizon.periodHours),
    ),
  };
}

/** Eq. 27-32. `demand` is the whole system's, before the response. */
export function addDemandResponse(model: Model, rules: DemandResponse, demand: number[]): Response {
  const { maxPriceChange, selfElasticity, crossElasticity, tariffOf } = rules;
  const priceChange: Expression[] = [];
  for (const t of demand.keys()) {
    const leader = rules.pricing === "by-period" ? tariffOf.indexOf(tariffOf[t]) : t;
    priceChange.push(priceChange[leader] ?? model.variable({ min: -maxPriceChange, max: maxPriceChange }));
  }
  const rise = demand.map(() => model.variable());
  const fall = demand.map(() => model.variable({ max: 1 }));
  const loadChange = demand.map((_, t) => minus(rise[t], fall[t]));
  for (const t of demand.keys()) {
    const effects = priceChange.map((price, s) =>
      times(s === t ? selfElasticity : crossElasticity[t][s], price),
    );
    model.equal(loadChange[t], sum(effects));
  }
  const moved = sum(demand.map((load, t) => times(Math.abs(load), sum(rise[t], fall[t]))));
  model.atMost(moved, (1 - rules.minSatisfaction) * Math.max(0, total(demand)));
  model.equal(sum(demand.map((load, t) => times(load, loadChange[t]))), 0);
  return { priceChange, loadChange };
}
