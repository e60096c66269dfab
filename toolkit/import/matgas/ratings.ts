import type { Entry } from "../matlab/struct.js";
import { toBar } from "../units.js";
import type { Matgas } from "./types.js";

/** The pressures, in bar, that a pipe or a compressor allows at one of its ends. */
interface Rating {
  owner: string;
  min: number;
  max: number;
}

/**
 * Narrows each node's limits to those of the pipes and compressors that end there. A pipe's pressure lies between
 * its ends', so that keeps the whole pipe within its rating.
 */
export function applyPressureRatings(
  { network, scales, notes }: Matgas,
  pipes: Entry[],
  compressors: Entry[],
): void {
  const ratings = new Map<string, Rating[]>();
  const add = (kind: string, row: Entry, end: string, prefix = "") => {
    const [min, max] = [row.limit(`${prefix}p_min`, 0), row.limit(`${prefix}p_max`, Infinity)];
    const list = ratings.get(row.id(end)) ?? [];
    list.push({
      owner: `${kind} ${row.id("id")}`,
      min: toBar(min * scales.pressure),
      max: toBar(max * scales.pressure),
    });
    ratings.set(row.id(end), list);
  };
  for (const row of pipes) for (const end of ["fr_junction", "to_junction"]) add("pipe", row, end);
  for (const row of compressors) {
    add("compressor", row, "fr_junction", "inlet_");
    add("compressor", row, "to_junction", "outlet_");
  }

  for (const [id, { cells }] of network.half.byId("nodes")) {
    const [least, most] = [Number(cells.pressure_min), Number(cells.pressure_max)];
    const tighter = (ratings.get(id) ?? []).filter(({ min, max }) => min > least || max < most);
    const fitting = tighter.filter(({ min, max }) => max > 0 && Math.max(least, min) <= Math.min(most, max));
    const min = fitting.reduce((highest, rating) => Math.max(highest, rating.min), least);
    const max = fitting.reduce((lowest, rating) => Math.min(lowest, rating.max), most);
    const applied = new Set(min <= max ? fitting : []);
    if (applied.size > 0) {
      Object.assign(cells, { pressure_min: min, pressure_max: max });
      notes.assumed("A junction keeps within the pressure limits of its pipes and compressors.", id);
    }
    for (const { owner } of tighter.filter((rating) => !applied.has(rating))) {
      notes.warn(
        "No pressure meets both these limits and the others at their junction, so they are left out there and a flow may break them.",
        `${owner} at junction ${id}`,
      );
    }
  }
}
