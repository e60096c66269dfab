import { expect } from "vitest";
import { range } from "../../lib/numbers.js";
import type { GasPlan } from "../../lib/run/coupling.js";
import { type RunSettings, runSettingsSchema } from "../../lib/run/settings.js";
import { joinReports, summarise } from "../../lib/run/summary.js";
import type { GasCase } from "../../services/gno/case/types.js";
import { dispatchGas } from "../../services/gno/model/dispatch.js";
import { updateRanks } from "../../services/gno/model/ranks.js";
import type { GasDay } from "../../services/gno/model/types.js";
import { gasReport } from "../../services/gno/server/day.js";
import { Random } from "../../toolkit/generate/random.js";
import { verifyResult } from "../../toolkit/verify/verify.js";

export function dayOf(gas: GasCase, settings: Partial<RunSettings> = {}): GasDay {
  const ranks = gas.offtakes.map(({ creditRank }) => creditRank);
  return { gas, day: 1, ranks, settings: runSettingsSchema.parse(settings) };
}

/** Sub-problem B, with what the verifier finds wrong in it as a flow of `against`. */
export function audit(day: GasDay, consumption: GasPlan, limits = consumption, against = day.gas) {
  const dispatch = dispatchGas(day, consumption, limits);
  const ranks = updateRanks(day.ranks, limits, consumption);
  const { summary, tables } = joinReports(1, [gasReport(day.gas, dispatch, { ranks, exchanges: 1 })]);
  const result = { summary: summarise(day.gas.contract, day.settings, [summary]), tables: [tables] };
  const { violations, weymouthResidual } = verifyResult(result, { gas: against });
  return { ...dispatch, violations, weymouthResidual };
}

/** The rules of `gas` that a flow breaks, where it was found for `solved` and its one unit burns `burn`. */
export function brokenRules(solved: GasCase, burn: number, gas: GasCase) {
  return audit(dayOf(solved), [[burn]], [[burn]], gas).violations.map(({ rule }) => rule);
}

export const near = (plan: GasPlan) => plan.map((unit) => unit.map((gas) => expect.closeTo(gas, 4)));

export const node = (id: string, minPressure = 30, maxPressure = 50) => ({ id, minPressure, maxPressure });
export const link = (from: string, to: string, maxFlow = Infinity) => ({ id: from + to, from, to, maxFlow });
export const pipe = (from: string, to: string, weymouth: number, maxFlow = Infinity) => ({
  ...link(from, to, maxFlow),
  weymouth,
});
export const well = (at: string, maxOutput = 1000, cost = 1, minOutput = 0) => ({
  id: `W${at}`,
  node: at,
  minOutput,
  maxOutput,
  cost,
});
export const load = (at: string, demand: number, profile = [1]) => ({
  id: `L${at}`,
  node: at,
  demand,
  profile,
  price: 5,
});

/** A case from its parts. Each unit is its node, its `maxGas` and its rank. */
export function network(
  parts: Partial<GasCase>,
  units: [string, number, number?][],
  periodsPerDay = 1,
): GasCase {
  const terms = units.map(([, maxGas], unit) => ({ id: `G${unit + 1}`, maxGas, price: 4 }));
  return {
    contract: { name: "test", periodsPerDay, gasUnit: "t", units: terms },
    pressureUnit: "bar",
    ...{ nodes: [], pipes: [], resistors: [], shortPipes: [], valves: [], compressors: [], regulators: [] },
    ...{ wells: [], loads: [] },
    offtakes: units.map(([at, , creditRank = 0.5], unit) => ({ id: terms[unit].id, node: at, creditRank })),
    ...parts,
  };
}

/** A meshed network of every kind of link, congested and at times too weak for its firm load. */
export function randomNetwork(seed: number): GasCase {
  const random = new Random(seed);
  const between = (low: number, high: number) => random.between(low, high);
  const below = (count: number) => Math.floor(between(0, count));
  const size = 5 + below(20);
  const name = (n: number) => `n${n}`;
  const anywhere = () => name(below(size));
  const gas = network(
    {
      nodes: range(size).map((n) => node(name(n), between(25, 40), between(55, 70))),
      wells: range(2).map((n) => ({
        ...well(n ? anywhere() : "n0", between(80, 300), between(1, 3)),
        id: `W${n}`,
      })),
      loads: range(4).map((n) => ({
        ...load(anywhere(), between(5, 30), [1, between(0.5, 1.5)]),
        id: `L${n}`,
      })),
    },
    range(2 + below(4)).map(() => [anywhere(), between(20, 120), [0.5, 0.5, 0.8][below(3)]]),
    2,
  );
  for (const n of range(Math.floor(1.4 * size)).slice(1)) {
    const to = n < size ? n : 1 + below(size - 1);
    const ends = { ...link(name(below(to)), name(to), below(6) ? Infinity : between(20, 90)), id: `e${n}` };
    const kind = below(16);
    const reverse = (["none", "bypass", "compress"] as const)[below(3)];
    if (kind < 2) gas.compressors.push({ ...ends, minRatio: 1, maxRatio: 1.4, fuelFraction: 0.01, reverse });
    else if (kind === 2) gas.regulators.push({ ...ends, minRatio: 0, maxRatio: 1, reverse: "bypass" });
    else if (kind === 3) gas.valves.push(ends);
    else if (kind === 4) gas.shortPipes.push(ends);
    else gas[kind === 5 ? "resistors" : "pipes"].push({ ...ends, weymouth: between(0.5, 4) });
  }
  return gas;
}
