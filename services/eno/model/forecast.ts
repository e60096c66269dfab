import { itemAt } from "../../../lib/case/changes.js";
import type { Profile } from "../../../lib/case/types.js";
import { total } from "../../../lib/numbers.js";
import { type Horizon, horizonOf, profileAt } from "../../../lib/time/horizon.js";
import type { PowerDay } from "./types.js";

/** A horizon's profiles in MW. The last index is always the period. */
export interface Forecast {
  horizon: Horizon;
  periods: number[];
  /** Each bus's place in `power.buses`, by id. */
  busIndex: (id: string) => number;
  /** Net of each bus's loads, before demand response. */
  busDemand: number[][];
  demand: number[];
  reserve: number[];
  renewables: { min: number; max: number }[][];
}

export function forecastDay(day: PowerDay): Forecast {
  const { power } = day;
  const horizon = horizonOf(power.contract, day);
  const { periods } = horizon;
  const scaled = (size: number, profile: Profile, t: number) => size * profileAt(horizon, profile, t);
  const at = <Item extends object>(item: Item, t: number) => itemAt(item, horizon.elapsed + t);
  const places = new Map(power.buses.map(({ id }, index) => [id, index]));
  const busIndex = (id: string) => places.get(id) as number;
  const busDemand = power.buses.map(() => periods.map(() => 0));
  for (const load of power.loads) {
    for (const t of periods) busDemand[busIndex(load.bus)][t] += scaled(at(load, t).demand, load.profile, t);
  }
  return {
    horizon,
    periods,
    busIndex,
    busDemand,
    demand: periods.map((t) => total(busDemand.map((demand) => demand[t]))),
    reserve: periods.map((t) =>
      total(power.reserves.map((row) => scaled(at(row, t).requirement, row.profile, t))),
    ),
    renewables: power.renewables.map((renewable) =>
      periods.map((t) => {
        const { capacity, minProfile, profile } = at(renewable, t);
        return { min: scaled(capacity, minProfile, t), max: scaled(capacity, profile, t) };
      }),
    ),
  };
}
