import type { Profile } from "../../lib/case/types.js";
import { range, total } from "../../lib/numbers.js";
import type { PowerCase } from "../../services/eno/case/types.js";
import type { GasCase } from "../../services/gno/case/types.js";

/** The highest load in any period that the profiles give, beside the most that could be supplied in that period. */
export interface Peak {
  load: number;
  capacity: number;
}

type Scaled = [size: number, profile?: Profile];

const CONSTANT: Profile = [1];

/** In MW. Capacity is that of the units, the renewables and the stores. */
export function powerPeak({ loads, units, renewables, storage = [] }: PowerCase): Peak {
  return peakOf(
    loads.map(({ demand, profile }) => [demand, profile]),
    [
      ...units.map(({ maxOutput }): Scaled => [maxOutput]),
      ...renewables.map(({ capacity, profile }): Scaled => [capacity, profile]),
      ...storage.map(({ maxDischarge }): Scaled => [maxDischarge]),
    ],
  );
}

/** Firm load, against the wells and the stores. */
export function gasPeak({ loads, wells, storage = [] }: GasCase): Peak {
  return peakOf(
    loads.map(({ demand, profile }) => [demand, profile]),
    [
      ...wells.map(({ maxOutput, profile }): Scaled => [maxOutput, profile]),
      ...storage.map(({ maxWithdrawal }): Scaled => [maxWithdrawal]),
    ],
  );
}

/** A half's profiles come from one table, so one index serves them all. */
function peakOf(loads: Scaled[], supplies: Scaled[]): Peak {
  const sizes = new Map<Profile, number>();
  for (const [size, profile = CONSTANT] of loads) sizes.set(profile, (sizes.get(profile) ?? 0) + size);
  const merged = [...sizes].map(([profile, size]): Scaled => [size, profile]);
  const at = (parts: Scaled[], t: number) =>
    total(parts.map(([size, profile = CONSTANT]) => size * profile[t % profile.length] || 0));
  const length = [...sizes.keys()].reduce((most, profile) => Math.max(most, profile.length), 1);
  const byPeriod = range(length).map((t) => at(merged, t));
  const load = byPeriod.reduce((most, each) => Math.max(most, each));
  return { load, capacity: at(supplies, byPeriod.indexOf(load)) };
}
