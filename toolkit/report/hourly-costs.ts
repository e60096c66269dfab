import { itemAt, priceAt } from "../../lib/case/changes.js";
import { couplingsOf } from "../../lib/case/couplings.js";
import type { RunResult } from "../../lib/run/result.js";
import { horizonOf, hoursIn, periodsIn } from "../../lib/time/horizon.js";
import type { PowerCase } from "../../services/eno/case/types.js";
import { startupCost, valueAt } from "../verify/power/curves.js";

/** Eq. 9 by day and period. A result states it by day only. */
export function hourlyCosts({ tables }: RunResult, power: PowerCase): number[][] {
  const terms = new Map(couplingsOf(power.contract).map((coupling) => [coupling.id, coupling]));
  const units = new Map(
    power.units.map((unit) => [unit.id, { unit, hoursOff: Math.max(0, -unit.initial.hours) }]),
  );
  const stores = new Map(power.storage?.map((store) => [store.id, store]));
  const dcLines = new Map(power.dcLines?.map((line) => [line.id, line]));
  const loads = new Map(power.dispatchableLoads?.map((load) => [load.id, load]));
  return tables.map((day, d) => {
    const horizon = horizonOf(power.contract, { day: d + 1 });
    const { periodHours, elapsed } = horizon;
    const priceOf = (id: string, period: number) =>
      priceAt(terms.get(id) ?? { price: 1 }, elapsed + period - 1);
    const costs = new Array<number>(horizon.dayPeriods).fill(0);
    for (const { period, shed } of day["power/buses"] ?? []) {
      costs[period - 1] += Number(shed) * power.sheddingCost * periodHours;
    }
    for (const { id = "", period, discharge } of day["power/storage"] ?? []) {
      const { cost } = itemAt(stores.get(id) ?? { cost: 0 }, elapsed + period - 1);
      costs[period - 1] += Number(discharge) * cost * periodHours;
    }
    for (const { id = "", period, flow } of day["power/dc_lines"] ?? []) {
      const { cost } = itemAt(dcLines.get(id) ?? { cost: 0 }, elapsed + period - 1);
      costs[period - 1] += Math.abs(Number(flow)) * cost * periodHours;
    }
    for (const { id = "", period, served } of day["power/dispatchable_loads"] ?? []) {
      const { value } = itemAt(loads.get(id) ?? { value: 0 }, elapsed + period - 1);
      costs[period - 1] -= Number(served) * value * periodHours;
    }
    for (const { id = "", period, gas } of day["power/electrolysers"] ?? []) {
      costs[period - 1] -= Number(gas) * priceOf(id, period) * periodHours;
    }
    for (const { period, reserve_shortfall = 0 } of day["power/demand"] ?? []) {
      costs[period - 1] += Number(reserve_shortfall) * (power.reserveShortfallCost ?? 0) * periodHours;
    }
    const rows = (day["power/units"] ?? []).toSorted((a, b) => a.period - b.period);
    for (const { id = "", period, on, output } of rows) {
      const state = units.get(id);
      if (!state) continue;
      const { hoursOff } = state;
      const unit = itemAt(state.unit, elapsed + period - 1);
      if (on)
        costs[period - 1] +=
          valueAt(unit.curve, Number(output)) * (unit.fuel === "gas" ? priceOf(id, period) : 1) * periodHours;
      if (on && hoursOff > 0) costs[period - 1] += startupCost(unit, hoursOff);
      if (!on && hoursOff === 0) costs[period - 1] += unit.shutdownCost ?? 0;
      state.hoursOff = on ? 0 : hoursIn(horizon, periodsIn(horizon, hoursOff) + 1);
    }
    return costs;
  });
}
