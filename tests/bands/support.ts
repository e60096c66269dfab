import { range } from "../../lib/numbers.js";
import type { Random } from "../../toolkit/generate/random.js";

/** Each load's true draw in the first periods of an undated case that has no changes. */
function drawn({ demand, profile }, periods: number): number[] {
  return range(periods).map((t) => demand * profile[t % profile.length]);
}

/** Gives each load a band of this share of its peak. */
export function withBands(gas, share: number) {
  const banded = (load) => ({ ...load, privacyBand: share * load.demand * Math.max(...load.profile) });
  return { ...gas, loads: gas.loads.map(banded) };
}

export function withoutBands(gas) {
  return { ...gas, loads: gas.loads.map(({ privacyBand: _, ...load }) => load) };
}

/**
 * Moves each load in each period to anywhere in its band, and often to one of its ends. The load is also written in
 * another way: with another demand, and a dated change of it.
 */
export function movedWithinBands(gas, periods: number, random: Random) {
  const loads = gas.loads.map((load) => {
    const band = load.privacyBand;
    const [demand, changed] = [random.between(1, 500), random.between(1, 500)];
    const from = random.whole(0, periods);
    const profile = drawn(load, periods).map((gas, t) => {
      const within = random.pick([0, 1 - 1e-9, random.between(0, 1), random.between(0, 1)]);
      return ((Math.floor(gas / band + 1e-12) + within) * band) / (t < from ? demand : changed);
    });
    return { ...load, demand, profile, changes: [{ from, fields: { demand: changed } }] };
  });
  return { ...gas, loads };
}
