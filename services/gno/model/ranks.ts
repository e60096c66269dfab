import { total } from "../../../lib/numbers.js";
import type { GasPlan } from "../../../lib/run/coupling.js";

/** Eq. 35: a rank moves halfway to the share of its offer that the unit burnt. With no offer it stays. */
export function updateRanks(ranks: number[], limits: GasPlan, consumption: GasPlan): number[] {
  return ranks.map((rank, unit) => {
    const offered = total(limits[unit]);
    return offered > 0 ? (rank + Math.min(1, total(consumption[unit]) / offered)) / 2 : rank;
  });
}
