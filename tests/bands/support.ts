import { range } from "../../lib/numbers.js";
import type { Random } from "../../toolkit/generate/random.js";
import { WINDY } from "../support/small-case.js";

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

export function loadsOf(...rows: string[]) {
  return ["id,node,demand,profile,price,privacy_band", ...rows].join("\n");
}

/** Days of two hours. A well gives 150 t/h, homes draw 104 in the band from 100 to 110, and the unit wants 50. */
export const TOWN = {
  "contract.yaml": `format: 1
    name: town
    periodsPerDay: 2
    gasUnit: t
    units: [{ id: G, maxGas: 100, price: 20 }]`,
  "gas/settings.yaml": "format: 1\npressureUnit: bar",
  "gas/nodes.csv": "id,pressure_min,pressure_max\ntown,30,70",
  "gas/wells.csv": "id,node,min,max,cost\nS,town,0,150,15",
  "gas/loads.csv": loadsOf("homes,town,104,homes,25,10"),
  "gas/profiles.csv": "period,homes\n1,1\n2,1",
  "gas/offtakes.csv": "id,node,credit_rank\nG,town,",
  "power/settings.yaml": WINDY["power/settings.yaml"],
  "power/buses.csv": WINDY["power/buses.csv"],
  "power/units.csv": WINDY["power/units.csv"],
  "power/loads.csv": WINDY["power/loads.csv"],
};

/** The same town at the end of a pipe that holds gas. */
export const WITH_LINEPACK = {
  "gas/nodes.csv": WINDY["gas/nodes.csv"],
  "gas/pipes.csv": "id,from,to,weymouth,flow_max,linepack\nP,coast,town,10,,5",
  "gas/wells.csv": "id,node,min,max,cost\nS,coast,0,150,15",
};
