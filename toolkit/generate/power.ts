import { range, total } from "../../lib/numbers.js";
import { dcFlows } from "./dc-flow.js";
import { assuredOutput, atFullOutput, type FleetUnit, GAS_PRICE } from "./fleet.js";
import { type Edge, randomMesh } from "./mesh.js";
import { demandShape, hourOf, windShape } from "./profiles.js";
import type { Random } from "./random.js";

const busId = (bus: number) => `B${bus + 1}`;

export function randomPowerTables(random: Random, fleet: FleetUnit[], size: number, periods: number) {
  const edges = randomMesh(random, size, Math.ceil(0.4 * size));
  const peak = total(fleet.map(assuredOutput)) / 1.15;
  const weights = range(size).map(() => random.between(0.2, 1.8));
  const scale = peak / total(weights);
  const demands = weights.map((weight) => weight * scale);
  const limits = lineLimits(edges, fleet, demands);
  const farms = Math.ceil(size / 20);
  const [load, wind] = [demandShape(random, periods, 0.28, 0.38), windShape(random, periods)];
  return {
    "power/buses": range(size).map((bus) => ({ id: busId(bus) })),
    "power/lines": edges.map(({ from, to, length }, e) => ({
      id: `L${e + 1}`,
      from: busId(from),
      to: busId(to),
      reactance: 0.05 * length,
      limit: Math.ceil(limits[e]),
    })),
    "power/units": fleet.map((unit) => ({ ...unit, bus: busId(unit.bus) })),
    "power/renewables": range(farms).map((i) => ({
      id: `W${i + 1}`,
      bus: busId(random.whole(0, size - 1)),
      capacity: Math.ceil((0.15 * peak) / farms),
      profile: "wind",
    })),
    "power/loads": demands.map((demand, bus) => ({
      id: `D${bus + 1}`,
      bus: busId(bus),
      demand,
      profile: "load",
    })),
    "power/profiles": range(periods).map((t) => ({ period: t + 1, load: load[t], wind: wind[t] })),
  };
}

/**
 * Every line carries a dispatch that shares the peak evenly, so the peak can be served. The one line in
 * twenty that the cheapest dispatch loads most beyond that gets a limit between the two, and so congests.
 */
function lineLimits(edges: Edge[], fleet: FleetUnit[], demands: number[]): number[] {
  const peak = total(demands);
  const loadings = (outputs: Map<FleetUnit, number>) => {
    const injections = demands.map((demand) => -demand);
    for (const [{ bus }, output] of outputs) injections[bus] += output;
    return dcFlows(edges, injections).map(Math.abs);
  };
  const share = peak / total(fleet.map(assuredOutput));
  const even = loadings(new Map(fleet.map((unit) => [unit, share * assuredOutput(unit)])));
  const cheapest = loadings(meritOrder(fleet, peak));
  const tight = range(edges.length)
    .sort((a, b) => cheapest[b] - even[b] - (cheapest[a] - even[a]))
    .slice(0, Math.ceil(edges.length / 20));
  return edges.map((_, e) =>
    tight.includes(e)
      ? Math.max(1.1 * even[e], (even[e] + cheapest[e]) / 2, 1)
      : 1.5 * Math.max(even[e], cheapest[e]) + 100,
  );
}

function meritOrder(fleet: FleetUnit[], demand: number): Map<FleetUnit, number> {
  const price = (unit: FleetUnit) =>
    (atFullOutput(unit) / unit.p_max) * (unit.fuel === "gas" ? GAS_PRICE : 1);
  const outputs = new Map<FleetUnit, number>();
  for (const unit of fleet.toSorted((a, b) => price(a) - price(b))) {
    outputs.set(unit, Math.min(unit.p_max, demand - total(outputs.values())));
  }
  return outputs;
}

export function powerSettings(periods: number) {
  const isPeak = (t: number) => hourOf(t, periods) > 15 && hourOf(t, periods) < 22;
  const hours = (peak: boolean) => range(periods).flatMap((t) => (isPeak(t) === peak ? [t + 1] : []));
  return {
    format: 1,
    sheddingCost: 1000,
    demandResponse: {
      minSatisfaction: 0.97,
      maxPriceChange: 0.4,
      selfElasticity: -0.1,
      periods: { base: hours(false), peak: hours(true) },
      crossElasticity: { base: { peak: 0.001 }, peak: { base: 0.001 } },
    },
  };
}
