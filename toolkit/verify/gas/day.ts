import { total } from "../../../lib/numbers.js";
import type { GasTotals } from "../../../lib/run/result.js";
import { checkFirmFirst } from "./firm-first.js";
import { checkLinks, checkWeymouth } from "./links.js";
import { checkGasBalance, checkInjections, checkPressures } from "./nodes.js";
import type { GasPeriod } from "./period.js";
import { checkCompressors, checkRegulators } from "./stations.js";

/** The gas constraints that hold within each period of a day. Returns the largest Weymouth residual. */
export function checkGasDay(periods: GasPeriod[]): number {
  let residual = 0;
  for (const period of periods) {
    checkPressures(period);
    residual = Math.max(residual, checkWeymouth(period));
    checkLinks(period);
    checkCompressors(period);
    checkRegulators(period);
    checkInjections(period);
    checkGasBalance(period);
    checkFirmFirst(period);
  }
  return residual;
}

export function gasTotals(periods: GasPeriod[]): Omit<GasTotals, "gasShortage"> {
  const { periodHours } = periods[0].horizon;
  const loads = periods.flatMap((period) => period.loads);
  const offtakes = periods.flatMap((period) => period.offtakes);
  const injections = periods.flatMap((period) => period.injections);
  const wells = periods.flatMap((period) => period.wells);
  const stores = periods.flatMap((period) => period.stores);
  return {
    gasCost:
      periodHours *
      (total(wells.map(({ part, output }) => output * part.cost)) +
        total(stores.map(({ part, withdrawal }) => Math.max(0, withdrawal) * part.cost))),
    gasIncome:
      periodHours *
      (total(loads.map(({ part, served }) => served * part.price)) +
        total(offtakes.map(({ part, delivered }) => delivered * part.price)) -
        total(injections.map(({ part, injected }) => injected * part.price))),
    firmShortfall: periodHours * total(loads.map(({ wanted, served }) => wanted - served)),
  };
}
