import { couplingsOf } from "../case/couplings.js";
import type { Contract } from "../case/types.js";
import type {
  Offer,
  SpanningLimit as SpanningMessage,
  UnitGas,
} from "../generated/gridpipe/exchange/v1/exchange.js";
import { Fault } from "../rpc/fault.js";
import type { GasOffer, GasPlan, SpanningLimit } from "../run/coupling.js";
import { type DayOfRun, horizonOf } from "../time/horizon.js";

/** What gives a message its shape. `periodsPerDay` counts any look-ahead too. */
export type Terms = Pick<Contract, "units" | "injections" | "periodsPerDay">;

/** The shape of a day's messages, which cover its whole horizon. */
export function termsOf({
  half: { contract },
  day,
  settings,
}: DayOfRun & { half: { contract: Contract } }): Terms {
  return { ...contract, periodsPerDay: horizonOf(contract, { day, settings }).periods.length };
}

/** How far a quantity may pass its limit, as a share of the unit's `maxGas`: room for rounding only. */
const LIMIT_TOLERANCE = 1e-6;

export function demand(holds: boolean, otherwise: string): asserts holds {
  if (!holds) throw new Fault("INVALID_MESSAGE", otherwise);
}

export function encodePlan(terms: Terms, plan: GasPlan): UnitGas[] {
  return couplingsOf(terms).map(({ id }, unit) => ({ unit: id, gas: plan[unit] }));
}

/** Checks that a message has a number for each of the contract's units, injections and periods, and no more. */
export function decodeSeries(terms: Terms, rows: UnitGas[]): number[][] {
  const [units, { periodsPerDay }] = [couplingsOf(terms), terms];
  demand(rows.length === units.length, `The message has ${rows.length} units, not ${units.length}.`);
  const byUnit = new Map(rows.map(({ unit, gas }) => [unit, gas]));
  return units.map(({ id }) => {
    const series = byUnit.get(id);
    demand(series !== undefined, `The message lacks unit ${id}.`);
    demand(series.length === periodsPerDay, `Unit ${id} has ${series.length} periods, not ${periodsPerDay}.`);
    demand(series.every(Number.isFinite), `Unit ${id} has something that is no number.`);
    return series;
  });
}

/** Checks too that each unit's gas lies between 0 and its limit, or else its `maxGas`. */
export function decodePlan(terms: Terms, rows: UnitGas[], limits?: GasPlan): GasPlan {
  const plan = decodeSeries(terms, rows);
  for (const [unit, { id, maxGas }] of couplingsOf(terms).entries()) {
    for (const [t, value] of plan[unit].entries()) {
      const limit = limits?.[unit][t] ?? maxGas;
      const fits = value >= 0 && value <= limit + LIMIT_TOLERANCE * maxGas;
      demand(fits, `Unit ${id} has ${value} in period ${t + 1}, outside 0 to ${limit}.`);
    }
  }
  return plan;
}

export function encodeOffer(terms: Terms, { limits, shared, spanning = [] }: GasOffer): Offer {
  return {
    limits: encodePlan(terms, limits),
    shared: shared.map(({ t, weights, bound }) => ({ period: t + 1, weights, bound })),
    ...(spanning.length > 0 && { spanning: { limits: spanning.map(encodeSpanning) } }),
  };
}

export function decodeOffer(terms: Terms, offer: Offer | undefined): GasOffer {
  demand(offer !== undefined, "The message has no offer.");
  const limits = decodePlan(terms, offer.limits);
  const places = couplingsOf(terms).map(({ id }) => offer.limits.findIndex(({ unit }) => unit === id));
  const shared = offer.shared.map(({ period, weights, bound }) => {
    demand(period >= 1 && period <= terms.periodsPerDay, `A shared limit names period ${period}.`);
    demand(weights.length === places.length, `A shared limit has ${weights.length} weights.`);
    demand([...weights, bound].every(Number.isFinite), "A shared limit holds something that is no number.");
    return { t: period - 1, weights: places.map((place) => weights[place]), bound };
  });
  const spanning = offer.spanning?.limits.map((limit) => decodeSpanning(terms, places, limit)) ?? [];
  return { limits, shared, ...(spanning.length > 0 && { spanning }) };
}

function encodeSpanning({ terms, bound }: SpanningLimit): SpanningMessage {
  return {
    periods: terms.map(({ t }) => t + 1),
    units: terms.map(({ unit }) => unit),
    weights: terms.map(({ weight }) => weight),
    bound,
  };
}

/** `places[unit]` is where the message lists each of the contract's units. */
function decodeSpanning(
  { periodsPerDay }: Terms,
  places: number[],
  { periods, units, weights, bound }: SpanningMessage,
): SpanningLimit {
  const paired = periods.length === weights.length && units.length === weights.length;
  demand(paired, "A spanning limit needs a period and a unit for each weight.");
  demand([...weights, bound].every(Number.isFinite), "A spanning limit holds something that is no number.");
  const terms = weights.map((weight, index) => {
    const [period, unit] = [periods[index], places.indexOf(units[index])];
    demand(period >= 1 && period <= periodsPerDay, `A spanning limit names period ${period}.`);
    demand(unit >= 0, `A spanning limit names unit ${units[index]}.`);
    return { t: period - 1, unit, weight };
  });
  const distinct = new Set(terms.map(({ t, unit }) => `${t} ${unit}`));
  demand(distinct.size === terms.length, "A spanning limit has a term twice.");
  return { terms, bound };
}
