import { total } from "../../../lib/numbers.js";
import type { Horizon } from "../../../lib/time/horizon.js";
import type { DemandResponse, PowerCase } from "../../../services/eno/case/types.js";
import type { Audit } from "../audit.js";
import { Ledger } from "../ledger.js";
import { FRACTION, MEGAWATTS, RELATIVE } from "../tolerances.js";
import type { PowerPeriod } from "./period.js";

/** Eqs. 27 to 32 and shedding. With no `response`, prices and loads must stay as they are. */
export function checkDemand(
  audit: Audit,
  periods: PowerPeriod[],
  { loads }: PowerCase,
  response: DemandResponse | undefined,
): void {
  const prices = periods.map(({ system }) => system.price_change);
  for (const [t, { horizon, system, buses, inForce, scaled }] of periods.entries()) {
    const factor = 1 + (response ? loadChange(response, horizon, prices, t) : 0);
    const ledger = new Ledger();
    for (const load of loads.map(inForce)) ledger.add(load.bus, scaled(load.demand, load.profile));
    const initial = total(buses.map(({ part }) => ledger.balance(part.id)));
    system.audit.equal("demand", "The initial demand", system.initial, initial, MEGAWATTS);
    system.audit.equal(
      "demand-response",
      "The adjusted demand",
      system.adjusted,
      initial * factor,
      MEGAWATTS,
    );
    for (const { part, demand, shed, audit } of buses) {
      audit.equal("demand", "The demand", demand, ledger.balance(part.id) * factor, MEGAWATTS);
      audit.within("shed", "The load shed", shed, [0, Math.max(0, demand)], MEGAWATTS);
    }
    const most = response?.maxPriceChange ?? 0;
    system.audit.within("demand-response", "The price change", prices[t], [-most, most], FRACTION);
    if (response?.pricing === "by-period") {
      const tariffs = horizon.clock.map((place) => response.tariffOf[place]);
      const tariff = prices[tariffs.indexOf(tariffs[t])];
      system.audit.equal("demand-response", "The time-of-use price change", prices[t], tariff, FRACTION);
    }
  }
  if (response) checkShifts(audit, periods, response);
}

/** Checks a period's dispatchable loads, and takes their power from its `supplies`. Returns what it is worth. */
export function checkDispatchableLoads({
  dispatchableLoads,
  supplies,
  horizon,
  scaled,
}: PowerPeriod): number {
  for (const { part, served, audit } of dispatchableLoads) {
    audit.within(
      "dispatchable-load",
      "The load served",
      served,
      [0, scaled(part.demand, part.profile)],
      MEGAWATTS,
    );
    supplies.push({ bus: part.bus, output: -served });
  }
  return horizon.periodHours * total(dispatchableLoads.map(({ part, served }) => part.value * served));
}

/** Row `t` of `d = E·p`. */
function loadChange(
  { selfElasticity, crossElasticity }: DemandResponse,
  { clock, periodHours }: Horizon,
  prices: number[],
  t: number,
): number {
  const cross = (s: number) => crossElasticity[clock[t]][clock[s]] * periodHours;
  return total(prices.map((price, s) => price * (s === t ? selfElasticity : cross(s))));
}

/** Eqs. 31 and 32. */
function checkShifts(audit: Audit, periods: PowerPeriod[], { minSatisfaction }: DemandResponse): void {
  const { periodHours } = periods[0].horizon;
  const energy = periodHours * total(periods.map(({ system }) => system.initial));
  const shifts = periods.map(({ system }) => periodHours * (system.adjusted - system.initial));
  const floor = Math.max(MEGAWATTS, RELATIVE * energy);
  const moved = total(shifts.map(Math.abs));
  audit.atMost("demand-response", "The load moved", moved, (1 - minSatisfaction) * energy, floor);
  audit.equal("demand-response", "The change in the day's energy", total(shifts), 0, floor);
}
