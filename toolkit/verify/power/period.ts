import { itemAt } from "../../../lib/case/changes.js";
import type { Profile } from "../../../lib/case/types.js";
import { horizonOf, profileAt, withinDay } from "../../../lib/time/horizon.js";
import type { PowerCase } from "../../../services/eno/case/types.js";
import type { DayRows } from "../rows.js";

export type PowerPeriod = NonNullable<ReturnType<typeof readPowerPeriods>>[number];

/** One day's power rows by period. None if rows are faulty. */
export function readPowerPeriods(rows: DayRows, power: PowerCase, day: number) {
  const { contract } = power;
  const horizon = horizonOf(contract, { day });
  const terms = new Map(contract.units.map((unit) => [unit.id, unit]));
  const units = rows.read(
    "power/units",
    power.units.map((unit) => ({
      ...unit,
      horizon,
      terms: unit.fuel === "gas" ? terms.get(unit.id) : undefined,
    })),
  );
  const renewables = rows.read("power/renewables", power.renewables);
  const stores = rows.read("power/storage", power.storage ?? []);
  const electrolysers = rows.read(
    "power/electrolysers",
    (power.electrolysers ?? []).map((electrolyser, i) => ({
      ...electrolyser,
      terms: (contract.injections ?? [])[i],
    })),
  );
  const buses = rows.read("power/buses", power.buses);
  const lines = rows.read("power/lines", power.lines);
  const dcLines = rows.read("power/dc_lines", power.dcLines ?? []);
  const dispatchableLoads = rows.read("power/dispatchable_loads", power.dispatchableLoads ?? []);
  const system = rows.read("power/demand", [{}]);
  if (!rows.sound) return undefined;

  const withPrice = <Part extends { terms?: object }>(part: Part, t: number): Part => {
    const terms = part.terms && itemAt(part.terms, horizon.elapsed + t);
    return terms === part.terms ? part : { ...part, terms };
  };
  return withinDay(horizon, horizon.periods).map((t) => ({
    horizon,
    units: units[t].map((row, i) => ({
      ...row,
      part: withPrice(row.part, t),
      /** The unit as it stood one period earlier. */
      earlier: itemAt(power.units[i], horizon.elapsed + t - 1),
    })),
    renewables: renewables[t],
    stores: stores[t],
    electrolysers: electrolysers[t].map((row) => ({ ...row, part: withPrice(row.part, t) })),
    buses: buses[t],
    lines: lines[t],
    dcLines: dcLines[t],
    dispatchableLoads: dispatchableLoads[t],
    system: system[t][0],
    /** MW into buses. The check of another component adds its own before the balance is checked. */
    supplies: [
      ...[...units[t], ...renewables[t]].map(({ part: { bus }, output }) => ({ bus, output })),
      ...stores[t].map(({ part: { bus }, charge, discharge }) => ({ bus, output: discharge - charge })),
    ],
    inForce: <Item extends object>(item: Item) => itemAt(item, horizon.elapsed + t),
    scaled: (amount: number, profile: Profile) => amount * profileAt(horizon, profile, t),
  }));
}
