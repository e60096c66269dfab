import { total } from "../../../lib/numbers.js";
import type { PowerTotals } from "../../../lib/run/result.js";
import type { PowerCase, UnitState } from "../../../services/eno/case/types.js";
import { checkDcLines } from "./dc-lines.js";
import { checkDispatchableLoads } from "./demand.js";
import { checkElectrolysers } from "./electrolysers.js";
import { checkNetwork, checkSupply } from "./network.js";
import type { PowerPeriod } from "./period.js";
import { checkStores } from "./storage.js";
import { type Before, checkUnit, stateAfter, unitCosts } from "./units.js";

/**
 * Walks a day's periods from the units' `states` and the stores' `levels`, and returns its costs and both after it.
 * `gasLimits[t]` holds the GNO's limits by unit id, where they are known.
 */
export function checkPowerDay(
  periods: PowerPeriod[],
  power: PowerCase,
  states: UnitState[],
  gasLimits?: Map<string, number>[],
  levels = power.storage?.map(({ initial }) => initial) ?? [],
): { totals: PowerTotals; states: UnitState[]; levels: number[] } {
  const stores = checkStores(periods, levels);
  let before: Before[] = states;
  let generationCost = stores.cost;
  let gasBill = 0;
  for (const [t, period] of periods.entries()) {
    before = period.units.map((row, i) => {
      checkUnit(row, before[i], gasLimits?.[t].get(row.part.id));
      const costs = unitCosts(row, before[i]);
      generationCost += costs.generationCost;
      gasBill += costs.gasBill;
      return stateAfter(row, before[i]);
    });
    const earned = checkElectrolysers(period);
    generationCost -= earned;
    gasBill -= earned;
    generationCost += checkDcLines(period) - checkDispatchableLoads(period);
    const shortfall = period.horizon.periodHours * (period.system.reserve_shortfall ?? 0);
    generationCost += shortfall * (power.reserveShortfallCost ?? 0);
    checkSupply(period, power);
    checkNetwork(period, power);
  }
  const { periodHours } = periods[0].horizon;
  const loadShed = periodHours * total(periods.flatMap(({ buses }) => buses.map(({ shed }) => shed)));
  const sheddingCost = loadShed * power.sheddingCost;
  return {
    totals: {
      electricityCost: generationCost + sheddingCost,
      generationCost,
      sheddingCost,
      gasBill,
      loadShed,
    },
    states: before.map(({ hours, output }) => ({ hours, output })),
    levels: stores.levels,
  };
}
