/** Turns a day into the one that the GNO plans and answers from, which holds no true load that has a band. */
import { itemAt } from "../../../../lib/case/changes.js";
import type { Profile } from "../../../../lib/case/types.js";
import { type Horizon, horizonOf, profileAt } from "../../../../lib/time/horizon.js";
import type { GasCase, GasLoad } from "../../case/types.js";
import type { GasDay } from "../types.js";

/** A load that is written as a whole number of bands lies in the band that starts there, however its product rounds. */
const ROUNDING = 4 * Number.EPSILON;

export function hasBands({ loads = [] }: GasCase): boolean {
  return loads.some(({ privacyBand }) => privacyBand);
}

/**
 * The day with each banded load at the top of its band, and with the `bottom` beside it. Each edge starts from the gas
 * that it held itself, also after the bands are taken away, as the true levels still tell of the days that had them.
 * A day with no bands stays as it is.
 */
export function bandedDay(day: GasDay): GasDay {
  if (!hasBands(day.gas) && !day.heldAtEdges) return day;
  const { gas, carried, heldAtEdges = { top: carried, bottom: carried }, ...rest } = day;
  const horizons = horizonsInView(day);
  const bands = gas.loads.map((load) => bandsOf(load, horizons));
  const edge = (above: 0 | 1): GasCase => ({
    ...gas,
    loads: gas.loads.map((load, index) => atEdge(load, bands[index], above, horizons[0].elapsed)),
  });
  return {
    ...rest,
    gas: edge(1),
    carried: heldAtEdges.top,
    bottom: { gas: edge(0), carried: heldAtEdges.bottom },
  };
}

/** The day's horizon. Where the GNO may still choose what its pipes hold, it also looks at its profiles' later days. */
function horizonsInView(day: GasDay): Horizon[] {
  const { contract, loads, pipes } = day.gas;
  const horizons = [horizonOf(contract, day)];
  if (day.carried?.pipes || !pipes.some(({ linepack }) => linepack)) return horizons;
  const known = loads.reduce((most, { profile }) => Math.max(most, profile.length), 0);
  for (;;) {
    const next = horizonOf(contract, { day: day.day + horizons.length });
    if (next.elapsed + next.dayPeriods > known) return horizons;
    horizons.push(next);
  }
}

/** `k` in `k·band ≤ load < (k + 1)·band`, for each period in view. A load with no band has none. */
function bandsOf(load: GasLoad, horizons: Horizon[]): number[] {
  const bands: number[] = [];
  if (!load.privacyBand) return bands;
  for (const horizon of horizons) {
    for (const t of horizon.periods) {
      const period = horizon.elapsed + t;
      const drawn = itemAt(load, period).demand * profileAt(horizon, load.profile, t);
      bands[period - horizons[0].elapsed] = Math.floor((drawn / load.privacyBand) * (1 + ROUNDING));
    }
  }
  return bands;
}

/** It is written afresh, because a load's own demand and the times of its changes also scale models and key answers. */
function atEdge(load: GasLoad, bands: number[], above: 0 | 1, startsAfter: number): GasLoad {
  const { id, node, price, privacyBand } = load;
  if (!privacyBand) return load;
  const peak = 1 + bands.reduce((most, band) => Math.max(most, band), 0);
  const profile: Profile = bands.map((band) => (band + above) / peak);
  profile.startsAfter = startsAfter;
  return { id, node, price, demand: peak * privacyBand, profile };
}

/** The days that an offer must hold for: the top of the bands and then their bottom, or else the day itself. */
export function edgesOf(day: GasDay): GasDay[] {
  const { bottom, ...top } = day;
  return bottom ? [top, { ...top, ...bottom }] : [day];
}
