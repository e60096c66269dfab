import { total } from "../../../lib/numbers.js";
import type { DraftHalf } from "../draft.js";
import type { Entry, Struct } from "../matlab/struct.js";
import { figure, type Notes } from "../notes.js";
import { assumeSheddingCost } from "../power/shedding.js";
import { addCost, costRows } from "./costs.js";

const COLUMNS = [
  ..."bus Pg Qg Qmax Qmin Vg mBase status Pmax Pmin".split(" "),
  ..."Pc1 Pc2 Qc1min Qc1max Qc2min Qc2max ramp_agc ramp_10 ramp_30".split(" "),
];

/** A generator's id, from its row number in `mpc.gen`. */
export function generatorId(row: number | string): string {
  return `G${row}`;
}

export function addGenerators(
  half: DraftHalf,
  mpc: Struct,
  { isolated, commit }: { isolated: Set<string>; commit: boolean },
  notes: Notes,
): void {
  const generators = mpc.table("gen", COLUMNS);
  const costs = costRows(mpc, generators.length, notes);
  const ceiling = outputCeiling(half, mpc);
  const marginalCosts: number[] = [];
  for (const [index, row] of generators.entries()) {
    const [id, bus] = [generatorId(index + 1), row.id("bus")];
    if (row.number("status") <= 0 || isolated.has(bus)) {
      half.outOfService.add(id);
      notes.ignored("Generators that are out of service or at an isolated bus.", id);
      continue;
    }
    let [min, max] = [row.limit("Pmin"), row.limit("Pmax")];
    if (min === -Infinity || max === Infinity) {
      notes.assumed(`An infinite output limit is ${figure(ceiling)} MW, ten times all else in the grid.`, id);
      [min, max] = [Math.max(min, -ceiling), Math.min(max, ceiling)];
    }
    const ramp = 2 * row.limit("ramp_30", 0) || Infinity;
    if (ramp < Infinity) notes.assumed("The hourly ramp limit is twice ramp_30.", id);
    else if (otherRamps(row).some((other) => other > 0 && other < max - min)) {
      notes.warn(
        "Only ramp_30 limits the hourly ramp. These units have just ramp_10 or ramp_agc, so they get no limit.",
        id,
      );
    }
    const stopCost = costs[index]?.number("shutdown") ?? 0;
    if (commit && stopCost < 0)
      notes.warn("A negative shut-down cost is taken as 0, so the cost may differ.", id);
    if (commit && min < 0) notes.assumed("A unit that can draw power stays on, even with --commit.", id);
    const free = commit && min >= 0;
    const cost = addCost(half, costs[index], { id, max }, notes);
    marginalCosts.push(cost.marginal);
    half.add("units", row.at, {
      id,
      bus,
      fuel: "other",
      p_min: min,
      p_max: max,
      ...cost.cells,
      ramp_up: ramp,
      ramp_down: ramp,
      min_up: 1,
      min_down: 1,
      startup_cost: costs[index]?.number("startup") ?? 0,
      shutdown_cost: stopCost > 0 ? stopCost : undefined,
      initial_hours: 1,
      initial_output: undefined,
      startup_limit: free ? max : undefined,
      shutdown_limit: free ? max : undefined,
      must_run: free ? 0 : 1,
    });
  }
  notes.assumed(
    commit
      ? "Generators begin on. Each may stop or start in any hour, at any output, with no minimum up or down time."
      : "Every generator in service stays on. --commit lets the schedule switch them off.",
  );
  assumeSheddingCost(half, marginalCosts, notes);
}

/** The ramp rates for regulation and for ten-minute reserve, as MW an hour. */
function otherRamps(row: Entry): number[] {
  return [60 * row.limit("ramp_agc", 0), 6 * row.limit("ramp_10", 0)];
}

/** A finite stand-in for `Inf`, which no dispatch reaches. */
export function outputCeiling(half: DraftHalf, mpc: Struct): number {
  const sizes = [
    ...half.rows("loads").map((row) => Number(row.cells.demand)),
    ...mpc.table("gen", COLUMNS).flatMap((row) => [row.limit("Pmin"), row.limit("Pmax")]),
  ];
  return 10 * Math.ceil(total(sizes.filter(Number.isFinite).map(Math.abs)));
}
