import type { Contract } from "../case/types.js";
import type { Offer, UnitGas } from "../generated/gridpipe/exchange/v1/exchange.js";
import { Fault } from "../rpc/fault.js";
import type { GasOffer, GasPlan } from "../run/coupling.js";

/** How far a quantity may pass its limit, as a share of the unit's `maxGas`: room for rounding only. */
const LIMIT_TOLERANCE = 1e-6;

function demand(holds: boolean, otherwise: string): asserts holds {
  if (!holds) throw new Fault("INVALID_MESSAGE", otherwise);
}

export function encodePlan({ units }: Contract, plan: GasPlan): UnitGas[] {
  return units.map(({ id }, unit) => ({ unit: id, gas: plan[unit] }));
}

/** Checks that a message has each of the contract's units once, between 0 and its limit or `maxGas`. */
export function decodePlan({ units, periodsPerDay }: Contract, rows: UnitGas[], limits?: GasPlan): GasPlan {
  demand(rows.length === units.length, `The message has ${rows.length} units, not ${units.length}.`);
  const byUnit = new Map(rows.map(({ unit, gas }) => [unit, gas]));
  return units.map(({ id, maxGas }, unit) => {
    const gas = byUnit.get(id);
    demand(gas !== undefined, `The message lacks unit ${id}.`);
    demand(gas.length === periodsPerDay, `Unit ${id} has ${gas.length} periods, not ${periodsPerDay}.`);
    for (const [t, value] of gas.entries()) {
      const limit = limits?.[unit][t] ?? maxGas;
      const fits = Number.isFinite(value) && value >= 0 && value <= limit + LIMIT_TOLERANCE * maxGas;
      demand(fits, `Unit ${id} has ${value} in period ${t + 1}, outside 0 to ${limit}.`);
    }
    return gas;
  });
}

export function encodeOffer(contract: Contract, { limits, shared }: GasOffer): Offer {
  return {
    limits: encodePlan(contract, limits),
    shared: shared.map(({ t, weights, bound }) => ({ period: t + 1, weights, bound })),
  };
}

export function decodeOffer(contract: Contract, offer: Offer | undefined): GasOffer {
  demand(offer !== undefined, "The message has no offer.");
  const limits = decodePlan(contract, offer.limits);
  const places = contract.units.map(({ id }) => offer.limits.findIndex(({ unit }) => unit === id));
  const shared = offer.shared.map(({ period, weights, bound }) => {
    demand(period >= 1 && period <= contract.periodsPerDay, `A shared limit names period ${period}.`);
    demand(weights.length === places.length, `A shared limit has ${weights.length} weights.`);
    demand([...weights, bound].every(Number.isFinite), "A shared limit holds something that is no number.");
    return { t: period - 1, weights: places.map((place) => weights[place]), bound };
  });
  return { limits, shared };
}
