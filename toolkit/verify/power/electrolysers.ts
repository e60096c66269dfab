import { total } from "../../../lib/numbers.js";
import { gasFloor, MEGAWATTS } from "../tolerances.js";
import type { PowerPeriod } from "./period.js";

/** Checks a period's electrolysers, and takes their power from its `supplies`. Returns what their gas earns. */
export function checkElectrolysers({ electrolysers, supplies, horizon }: PowerPeriod): number {
  for (const { part, consumption, gas, audit } of electrolysers) {
    audit.within("electrolyser", "The consumption", consumption, [0, part.maxConsumption], MEGAWATTS);
    audit.equal("electrolyser", "The gas made", gas, part.gasPerMwh * consumption, gasFloor(gas));
    audit.atMost("electrolyser", "The gas made", gas, part.terms.maxGas, gasFloor(gas));
    supplies.push({ bus: part.bus, output: -consumption });
  }
  return horizon.periodHours * total(electrolysers.map(({ part, gas }) => gas * part.terms.price));
}
