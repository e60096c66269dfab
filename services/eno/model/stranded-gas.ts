import { total } from "../../../lib/numbers.js";
import type { GasPlan } from "../../../lib/run/coupling.js";
import { counted, firstFew } from "../../../lib/words.js";
import type { PowerCase } from "../case/types.js";
import { GAS_ROUNDING } from "./availability.js";
import { leanestOutput, valueAt } from "./curve.js";

const figure = (gas: number) => Number(gas.toPrecision(7));

/**
 * Says where limits were above 0 but too low to run on, and the contract's `minGas` could have told the GNO so.
 * Seven digits of the least burn are within the rounding that a limit is allowed.
 */
export function strandedGasNotes({ contract, units }: PowerCase, limits: GasPlan = []): string[] {
  const byId = new Map(units.map((unit) => [unit.id, unit]));
  const stranded = contract.units.flatMap(({ id, minGas = 0, maxGas }, index) => {
    const unit = byId.get(id);
    const least = unit ? valueAt(unit.curve, leanestOutput(unit)) : 0;
    const tooLow = (gas: number) => gas < least * (1 - GAS_ROUNDING);
    const wasted = (limits[index] ?? []).filter((limit) => limit > 0 && tooLow(limit));
    return wasted.length > 0 && tooLow(minGas) && !tooLow(maxGas) ? [{ id, least, wasted }] : [];
  });
  if (stranded.length === 0) return [];
  const gas = Number(total(stranded.flatMap(({ wasted }) => wasted)).toPrecision(4));
  const places = stranded.map(({ id, wasted }) => `${id} in ${counted(wasted.length, "period")}`);
  const remedies = stranded.map(({ id, least }) => `${figure(least)} for ${id}`);
  return [
    `${gas} ${contract.gasUnit} of gas was stranded in limits under a unit's least burn: ${firstFew(places, ", ")}. ` +
      `Set minGas in contract.yaml (${firstFew(remedies, ", ")}), so that a unit gets enough to run or nothing.`,
  ];
}
