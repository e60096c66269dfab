import { SolveError } from "../../../../lib/errors.js";
import { total } from "../../../../lib/numbers.js";
import { type Expression, minus, sum, times, type Variable } from "../../../../lib/solver/expression.js";
import type { Constraint, Model } from "../../../../lib/solver/model.js";
import type { Solution } from "../../../../lib/solver/solution.js";
import type { Solver } from "../../../../lib/solver/solver.js";
import type { Relaxation } from "../neighbourhood.js";
import type { Network } from "../network/types.js";
import type { PowerProblem } from "../problem.js";
import { addSystem } from "../system.js";
import type { Plan, Prices } from "./unit-planner.js";

/** The primal simplex method goes on from the last answer, which new plans and costs leave feasible. */
const PRIMAL = { simplex_strategy: 4, presolve: "off" };

/** Energy at one bus, or reserve, in one period. Trade with the outside confines its price. */
export interface Product {
  kind: keyof Prices;
  t: number;
  /** Its dual is the price. */
  balance: Constraint;
  supplied: Variable;
  bought: Variable;
  sold: Variable;
}

export type PriceOf = (product: Product) => number;

/** A unit's plan, with the prices that it answers. */
export interface Bid {
  unit: number;
  plan: Plan;
  prices: Prices;
}

/** The day with each unit's rows replaced by a mix of its plans: Dantzig and Wolfe's master problem. */
export class Market {
  private readonly products: Product[] = [];
  /** By unit and period. Units at one bus share their products. */
  private readonly energy: Product[][];
  private readonly reserve: (Product | undefined)[];
  /** By unit: the weights of its plans add up to 1. */
  private readonly convexityRows: Constraint[];
  private readonly plans: { weight: Variable; plan: Plan }[][];
  private readonly networks: Network[];
  private readonly costs: Expression[];

  /** `model` is empty, and `solver` holds it. */
  constructor(
    private readonly model: Model,
    private readonly solver: Solver,
    { day, forecast, units, options }: PowerProblem,
  ) {
    const buses = [...new Set(units.map(({ unit }) => unit.bus))];
    const byBus = buses.map(() => forecast.periods.map((t) => this.addProduct("energy", t)));
    this.energy = units.map(({ unit }) => byBus[buses.indexOf(unit.bus)]);
    this.reserve = forecast.reserve.map((needed, t) =>
      needed > 0 ? this.addProduct("reserve", t) : undefined,
    );
    const supplies = buses.map((bus, index) => ({
      bus,
      output: byBus[index].map(({ supplied }) => supplied),
    }));
    const reserve = this.reserve.map((product) => product?.supplied ?? 0);
    this.networks = addSystem(model, day, forecast, { supplies, reserve }, options).networks;
    this.costs = [model.objective];
    this.convexityRows = units.map(() => model.equal(0, 1));
    this.plans = units.map(() => []);
  }

  private addProduct(kind: Product["kind"], t: number): Product {
    const { model } = this;
    const [supplied, bought, sold] = [model.variable({ min: -Infinity }), model.variable(), model.variable()];
    const product = { kind, t, supplied, bought, sold, balance: model.equal(minus(bought, sold), supplied) };
    this.products.push(product);
    return product;
  }

  pricesFor(unit: number, priceOf: PriceOf): Prices {
    return {
      energy: this.energy[unit].map(priceOf),
      reserve: this.reserve.map((product) => (product ? Math.max(0, priceOf(product)) : 0)),
    };
  }

  /** Lets the mix use more plans. */
  admit(bids: Bid[]): void {
    const columns = bids.map(({ unit, plan }) => {
      const entries: [Constraint, number][] = [[this.convexityRows[unit], 1]];
      for (const [t, reserve] of this.reserve.entries()) {
        if (plan.output[t] !== 0) entries.push([this.energy[unit][t].balance, plan.output[t]]);
        if (reserve && plan.reserve[t] > 0) entries.push([reserve.balance, plan.reserve[t]]);
      }
      return entries;
    });
    for (const [index, weight] of this.solver.addColumns(columns).entries()) {
      const { unit, plan, prices } = bids[index];
      const paid = plan.output.map(
        (output, t) => prices.energy[t] * output + prices.reserve[t] * plan.reserve[t],
      );
      this.costs.push(times(plan.loss + total(paid), weight));
      this.plans[unit].push({ weight, plan });
    }
  }

  /** The cheapest mix, with each price held within `reach` of its `centre`, if the solver finds one. */
  clear(centre: PriceOf, reach: number): Solution | undefined {
    const trades = this.products.map((product) =>
      minus(times(centre(product) + reach, product.bought), times(centre(product) - reach, product.sold)),
    );
    this.model.minimise(sum(this.costs, trades));
    try {
      for (;;) {
        const mix = this.solver.solve({ tuning: PRIMAL });
        if (!mix || this.networks.filter((network) => network.refine(mix, 1)).length === 0) return mix;
      }
    } catch (error) {
      if (error instanceof SolveError) return undefined;
      throw error;
    }
  }

  /** How much less a bid loses than the unit's plans in the mix, at the mix's prices. */
  gain(mix: Solution, { unit, plan }: Bid): number {
    return mix.dual(this.convexityRows[unit]) - plan.loss;
  }

  /** The MW that a mix buys or sells outside. Only a mix with none serves the day. */
  traded(mix: Solution): number {
    return total(this.products.map(({ bought, sold }) => mix.value(bought) + mix.value(sold)));
  }

  /** What a mix says of each unit. */
  read(mix: Solution): Omit<Relaxation, "bound"> {
    const used = this.plans.map((plans) => plans.filter(({ weight }) => mix.value(weight) > 0));
    return {
      shares: used.map((plans) =>
        this.reserve.map((_, t) =>
          total(plans.map(({ weight, plan }) => (plan.on[t] ? mix.value(weight) : 0))),
        ),
      ),
      outputs: used.map((plans) => (plans.length === 1 ? plans[0].plan.output : undefined)),
    };
  }
}
