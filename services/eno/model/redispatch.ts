import type { GasPlan } from "../../../lib/run/coupling.js";
import { commitmentOf, solvePowerDay } from "./schedule.js";
import type { PowerDay, PowerSchedule } from "./types.js";

/** Fits a planned day into the gas that was granted. Prices stay, and so does the plan if it got all its gas. */
export function redispatchDay(day: PowerDay, planned: PowerSchedule, grant: GasPlan): PowerSchedule {
  const { consumption, withReserve = consumption, tables } = planned;
  if (withReserve.every((row, unit) => row.every((gas, t) => gas <= grant[unit][t]))) return planned;
  const demand = tables["power/demand"];
  const response = {
    priceChange: demand.map((row) => row.price_change),
    loadChange: demand.map(({ initial, adjusted }) => (initial === 0 ? 0 : adjusted / initial - 1)),
  };
  return solvePowerDay(day, {
    limits: grant,
    response,
    committed: day.settings.recommit ? undefined : commitmentOf(day, planned),
  });
}
