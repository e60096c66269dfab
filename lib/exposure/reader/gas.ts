/** How a curious ENO reads the GNO's offers. */
import { range, total } from "../../numbers.js";
import type { GasPlan, SpanningLimit } from "../../run/coupling.js";
import { usesAdmm } from "../../run/settings.js";
import { joinedPairs, pairsOf } from "../pairs.js";
import { limitsOf, NOTICEABLE, ROUNDING, type Seen, type SeenDay, UNKNOWN } from "./seen.js";

/** A figure that rises with the firm load, by day and period. It is absent where the messages give none. */
export type Trace = (number | undefined)[][];

export interface GasGuesses {
  /** The firm load, up to scale and offset: by the gas that offers hold back, and by their minimum takes. */
  congestion: Trace;
  minimumTakes: Trace;
  /** By day, period and pair of units: whether the two share a bottleneck. */
  bottlenecks: number[][][];
  /** By day: the most that the units could get together, summed over the periods. */
  spareCapacity: number[];
  /** After the last day. */
  ranks: number[];
}

/** The rank that a unit starts from, unless the GNO has chosen another. */
const USUAL_RANK = 0.5;

export function guessGas(seen: Seen): GasGuesses {
  const days = seen.days.map(readDay);
  const telling = seen.settings.method === "shared" || limitsShowChange(seen.days);
  return {
    congestion: days.map(({ congestion }) => (telling ? congestion : congestion.map(() => undefined))),
    minimumTakes: days.map(({ minimumTakes }) => minimumTakes),
    bottlenecks: days.map(({ bottlenecks }) => bottlenecks),
    spareCapacity: days.map(({ spareCapacity }) => spareCapacity),
    ranks: replayRanks(seen),
  };
}

/**
 * Plain limits also vary with the ranks, and with what the ENO asked for. They show a change in the network only if a
 * unit that was cut in one period got more in another, where no other unit got less.
 */
function limitsShowChange(days: SeenDay[]): boolean {
  const offered = days.flatMap((day) => {
    const limits = limitsOf(day);
    return day.periods.map((t) =>
      day.units.map(({ maxGas }, unit) => ({
        share: (day.offers[0]?.limits[unit][t] ?? maxGas) / (maxGas || 1),
        cut: limits[unit][t] < maxGas,
      })),
    );
  });
  return offered.some((tight) =>
    offered.some(
      (other) =>
        tight.some(({ share, cut }, unit) => cut && other[unit].share > share + NOTICEABLE) &&
        tight.every(({ share }, unit) => other[unit].share >= share - ROUNDING),
    ),
  );
}

function readDay(day: SeenDay) {
  const { units, periods, offers } = day;
  const limits = limitsOf(day);
  const shared = offers.flatMap((offer) => offer.shared);
  const within = periods.map((t) => shared.filter(({ terms }) => terms.every((term) => term.t === t)));
  const mostWithheld = (some: SpanningLimit[]) =>
    some.reduce((most, limit) => Math.max(most, withheldBy(limit, limits)), 0);
  const room = periods.map((t) => total(limits.map((gas) => gas[t])) - mostWithheld(within[t]));
  const contracted = total(units.map(({ maxGas }) => maxGas));
  // Differences that are only the solver's rounding must not pass for a pattern.
  const trace = (gas: number) =>
    gas > ROUNDING * contracted ? -Math.round(gas / (ROUNDING * contracted)) : undefined;
  const caps = shared.filter((limit) => withheldBy(limit, limits) > 0);
  return {
    congestion: room.map((gas) => (gas < (1 - ROUNDING) * contracted ? trace(gas) : undefined)),
    minimumTakes: within.map((some) => trace(Math.max(0, ...some.map(leastTake)))),
    bottlenecks: periods.map((t) => sharingIn(day, limits, caps, t)),
    spareCapacity: Math.min(total(room), total(limits.flat()) - mostWithheld(shared)),
  };
}

/** The least gas that the units must give up of their own limits, to keep to a shared one. */
function withheldBy({ terms, bound }: SpanningLimit, limits: GasPlan): number {
  let excess = total(terms.map(({ t, unit, weight }) => weight * limits[unit][t])) - bound;
  let withheld = 0;
  for (const { t, unit, weight } of terms.toSorted((a, b) => b.weight - a.weight)) {
    if (excess <= 0 || weight <= 0) break;
    const gas = Math.min(limits[unit][t], excess / weight);
    withheld += gas;
    excess -= weight * gas;
  }
  return withheld;
}

/** The gas that meets a minimum take, if the unit that counts most takes it all. */
function leastTake({ terms, bound }: SpanningLimit): number {
  const weight = Math.min(0, ...terms.map((term) => term.weight));
  return weight < 0 && bound < 0 ? bound / weight : 0;
}

/** A shared limit names the units behind a bottleneck. Failing that, units that are cut at once seem to share one. */
function sharingIn({ units }: SeenDay, limits: GasPlan, caps: SpanningLimit[], t: number): number[] {
  const named = caps
    .map(({ terms }) => terms.filter((term) => term.t === t && term.weight > 0).map(({ unit }) => unit))
    .filter((group) => group.length > 0);
  if (named.length > 0) return joinedPairs(units.length, named);
  return pairsOf(units.length).map((pair) =>
    pair.every((unit) => limits[unit][t] < units[unit].maxGas) ? 1 : UNKNOWN,
  );
}

/** Eq. 35 needs only the offers and the consumption, and halves the error of the first rank each day. */
function replayRanks({ settings, days }: Seen): number[] {
  return range(days[0].units.length).map((unit) =>
    (usesAdmm(settings) ? [] : days).reduce((rank, { offers, consumptions }) => {
      const offered = total(offers.at(-1)?.limits[unit] ?? []);
      const burnt = total(consumptions.at(-1)?.[unit] ?? []);
      return offered > 0 ? (rank + Math.min(1, burnt / offered)) / 2 : rank;
    }, USUAL_RANK),
  );
}
