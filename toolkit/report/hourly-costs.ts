import type { RunResult } from "../../lib/run/result.js";
import { horizonOf, hoursIn, periodsIn } from "../../lib/time/horizon.js";
import type { PowerCase } from "../../services/eno/case/types.js";
import { startupCost, valueAt } from "../verify/power/curves.js";

/** Eq. 9 by day and period. A result states it by day only. */
export function hourlyCosts({ tables }: RunResult, power: PowerCase): number[][] {
  const prices = new Map(power.contract.units.map(({ id, price }) => [id, price]));
  const paid = new Map(power.contract.injections?.map(({ id, price }) => [id, price]));
  const units = new Map(
    power.units.map((unit) => [unit.id, { unit, hoursOff: Math.max(0, -unit.initial.hours) }]),
  );
  const storeCosts = new Map(power.storage?.map(({ id, cost }) => [id, cost]));
  return tables.map((day, d) => {
    const horizon = horizonOf(power.contract, { day: d + 1 });
    const { periodHours } = horizon;
    const costs = new Array<number>(horizon.dayPeriods).fill(0);
    for (const { period, shed } of day["power/buses"] ?? []) {
      costs[period - 1] += Number(shed) * power.sheddingCost * periodHours;
    }
    for (const { id = "", period, discharge } of day["power/storage"] ?? []) {
      costs[period - 1] += Number(discharge) * (storeCosts.get(id) ?? 0) * periodHours;
    }
    for (const { id = "", period, gas } of day["power/electrolysers"] ?? []) {
      costs[period - 1] -= Number(gas) * (paid.get(id) ?? 0) * periodHours;
    }
    const rows = (day["power/units"] ?? []).toSorted((a, b) => a.period - b.period);
    for (const { id = "", period, on, output } of rows) {
      const state = units.get(id);
      if (!state) continue;
      const { unit, hoursOff } = state;
      if (on) costs[period - 1] += valueAt(unit.curve, Number(output)) * (prices.get(id) ?? 1) * periodHours;
      if (on && hoursOff > 0) costs[period - 1] += startupCost(unit, hoursOff);
      state.hoursOff = on ? 0 : hoursIn(horizon, periodsIn(horizon, hoursOff) + 1);
    }
    return costs;
  });
}
