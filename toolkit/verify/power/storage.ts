import { total } from "../../../lib/numbers.js";
import { notesMissedFinalLevel } from "../../../lib/results/final-level.js";
import { figure } from "../audit.js";
import { MEGAWATTS } from "../tolerances.js";
import type { PowerPeriod } from "./period.js";

/** Walks a day's stores from their levels `before` it. Returns what their discharge cost, and the levels after. */
export function checkStores(periods: PowerPeriod[], before: number[]): { cost: number; levels: number[] } {
  let levels = before;
  let cost = 0;
  for (const { stores, horizon, scaled } of periods) {
    for (const [i, { part, charge, discharge, level, spill = 0, audit }] of stores.entries()) {
      const inflow = scaled(part.inflow, part.profile);
      audit.within("store-limit", "The charge", charge, [0, part.maxCharge], MEGAWATTS);
      audit.within("store-limit", "The discharge", discharge, [0, part.maxDischarge], MEGAWATTS);
      audit.within("store-limit", "The spill", spill, [0, inflow], MEGAWATTS);
      audit.within("store-limit", "The level", level, [0, part.capacity], MEGAWATTS);
      audit.require(
        "store-one-way",
        Math.min(charge, discharge) <= MEGAWATTS,
        () => `The store charges ${figure(charge)} MW and discharges ${figure(discharge)} MW at once.`,
      );
      const rate = inflow - spill + part.chargeEfficiency * charge - discharge / part.dischargeEfficiency;
      // The change is compared, as a share of a large reservoir's level would hide whole MWh.
      audit.equal(
        "store-level",
        "The change in level",
        level - levels[i],
        horizon.periodHours * rate,
        MEGAWATTS,
      );
    }
    cost += horizon.periodHours * total(stores.map(({ part, discharge }) => part.cost * discharge));
    levels = stores.map(({ level }) => level);
  }
  return { cost, levels };
}

/** In a horizon's `last` period each store holds its final level, unless the day's notes say that it cannot. */
export function checkFinalLevels(last: PowerPeriod, notes: string[]): void {
  for (const { part, level, audit } of last.stores) {
    if (notesMissedFinalLevel(notes, part.id)) continue;
    audit.atLeast("store-final", "The level at the end", level, part.final, MEGAWATTS);
  }
}
