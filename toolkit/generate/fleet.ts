import { range } from "../../lib/numbers.js";
import type { Random } from "./random.js";

/** $ per tonne. With the heat rates below, gas units cost about 25 to 35 $/MWh, and so want to run. */
export const GAS_PRICE = 180;

/** The share of its `maxGas` that each unit can count on at the peak, when all of them draw at once. */
export const ASSURED_GAS = 0.4;

export type FleetUnit = ReturnType<typeof randomFleet>[number];

/** Rows of `power/units.csv`, with the bus as a number. The first `gasUnits` burn gas. */
export function randomFleet(random: Random, units: number, gasUnits: number, buses: number) {
  const sites = random.shuffled(range(buses));
  return range(units).map((i) => {
    const burnsGas = i < gasUnits;
    const max = 10 * random.whole(6, burnsGas ? 35 : 25);
    const min = Math.round(max * random.between(0.2, 0.35));
    const slope = burnsGas ? random.between(0.12, 0.17) : random.between(22, 70);
    const ramp = Math.round(max * random.between(0.5, 0.9));
    const hours = random.whole(1, max > 150 ? 6 : 3);
    return {
      id: `${burnsGas ? "G" : "U"}${i + 1}`,
      bus: sites[i % buses],
      fuel: burnsGas ? "gas" : "other",
      p_min: min,
      p_max: max,
      a: slope * max * random.between(0.04, 0.1),
      b: slope,
      c: (slope / max) * random.between(0.02, 0.1),
      ramp_up: ramp,
      ramp_down: ramp,
      min_up: hours,
      min_down: hours,
      startup_cost: Math.round(max * random.between(3, 12)),
      // Running at its minimum and free to stop, so that no first hour is infeasible.
      initial_hours: hours,
      initial_output: min,
    };
  });
}

/** Cost or gas per hour at full output. */
export function atFullOutput({ a, b, c, p_max }: FleetUnit): number {
  return a + b * p_max + c * p_max ** 2;
}

/** Cost or gas per hour at the minimum output, which is the least: these curves only rise. */
export function atMinimumOutput({ a, b, c, p_min }: FleetUnit): number {
  return a + b * p_min + c * p_min ** 2;
}

/** The output that a unit can count on at the peak. */
export function assuredOutput({ fuel, p_max }: FleetUnit): number {
  return fuel === "gas" ? ASSURED_GAS * p_max : p_max;
}
