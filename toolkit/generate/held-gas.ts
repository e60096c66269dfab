import { range, total } from "../../lib/numbers.js";
import { GAS_PRICE } from "./fleet.js";
import type { Random } from "./random.js";

/** The pipes together hold this many hours of the peak flow. */
const HOURS_IN_PIPES = 8;

/** The stores together can give about this share of the peak flow. */
const SHARE_FROM_STORES = 0.1;

/**
 * Each pipe's linepack, in proportion to its volume `diameter² · length`. The diameter follows from the Weymouth
 * constant, which goes with `diameter^2.5 / √length`.
 */
export function linepacksOf(
  pipes: { weymouth: number; length: number }[],
  peakFlow: number,
  meanPressure: number,
): number[] {
  const volumes = pipes.map(({ weymouth, length }) => (weymouth * Math.sqrt(length)) ** (2 / 2.5) * length);
  const perVolume = (HOURS_IN_PIPES * peakFlow) / meanPressure / total(volumes);
  return volumes.map((volume) => perVolume * volume);
}

/** Peak-shaving stores, which empty in half a day to two days and fill half as fast. */
export function randomStores(random: Random, count: number, towns: string[], peakFlow: number) {
  const places = random.shuffled(towns);
  return range(count).map((s) => {
    const rate = ((SHARE_FROM_STORES * peakFlow) / count) * random.between(0.5, 1.5);
    const capacity = rate * random.between(12, 48);
    return {
      id: `V${s + 1}`,
      node: places[s % places.length],
      capacity,
      initial: capacity * random.between(0.4, 0.8),
      injection_max: rate / 2,
      withdrawal_max: rate,
      cost: Math.round(GAS_PRICE * random.between(0.01, 0.05)),
    };
  });
}
