import { range, total } from "../../lib/numbers.js";
import type { randomPowerTables } from "./power.js";
import type { Random } from "./random.js";

/** Each kind's power as a share of the peak load, however many stores share it. */
const SHARE_OF_PEAK = 0.05;

/**
 * `power/storage.csv`, with the profiles that it needs: batteries of two to four hours, and reservoirs with no pump
 * that hold two days' output. A store may stay idle, so the case can still serve its peak.
 */
export function randomPowerStorage(
  random: Random,
  tables: ReturnType<typeof randomPowerTables>,
  { batteries, reservoirs }: { batteries: number; reservoirs: number },
) {
  const peak = total(tables["power/loads"].map(({ demand }) => demand));
  const store = (id: string, among: number, hours: number) => {
    const power = Math.ceil((SHARE_OF_PEAK * peak * random.between(0.5, 1.5)) / among);
    const bus = random.pick(tables["power/buses"]).id;
    return { id, bus, capacity: hours * power, initial: (hours * power) / 2, discharge_max: power };
  };
  const battery = (i: number) => {
    const row = store(`BAT${i + 1}`, batteries, random.whole(2, 4));
    const losses = { charge_efficiency: 0.95, discharge_efficiency: 0.95 };
    return { ...row, charge_max: row.discharge_max, ...losses, inflow: "", profile: "", cost: 2 };
  };
  const reservoir = (i: number) => {
    const row = store(`RES${i + 1}`, reservoirs, 48);
    const inflow = row.discharge_max * random.between(0.2, 0.6);
    return { ...row, charge_max: 0, discharge_efficiency: 0.9, inflow, profile: "river", cost: 0 };
  };
  const stores = [...range(batteries).map(battery), ...range(reservoirs).map(reservoir)];
  const profiles = tables["power/profiles"].map((row) =>
    reservoirs > 0 ? { ...row, river: random.between(0.9, 1.1) } : row,
  );
  return { "power/storage": stores, "power/profiles": profiles };
}
