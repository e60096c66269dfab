import type { PowerCase } from "../../case/types.js";
import type { Branch, Grid } from "./types.js";

/** The least and the greatest flow of a line in service. */
export function flowRange({
  limit,
  minFlow = -limit,
  maxFlow = limit,
}: Pick<Branch, "limit" | "minFlow" | "maxFlow">): { min: number; max: number } {
  return { min: Math.max(-limit, minFlow), max: Math.min(limit, maxFlow) };
}

/** Angles are in radians times `baseMva`, so that flows come out in MW. */
export function gridOf({ buses, lines, baseMva }: PowerCase, busIndex: (id: string) => number): Grid {
  const branches = lines.map(({ from, to, reactance, limit, minFlow, maxFlow, phaseShift }) => ({
    from: busIndex(from),
    to: busIndex(to),
    reactance,
    limit,
    minFlow,
    maxFlow,
    shift: (baseMva * phaseShift * Math.PI) / 180,
  }));
  return withIslands(buses, branches);
}

/** The grid that some branches make of the buses. */
export function withIslands(buses: unknown[], branches: Branch[]): Grid {
  const neighbours = buses.map((): number[] => []);
  for (const { from, to } of branches) {
    neighbours[from].push(to);
    neighbours[to].push(from);
  }
  const referenceOf = buses.map(() => -1);
  for (const reference of buses.keys()) {
    if (referenceOf[reference] >= 0) continue;
    const island = new Set([reference]);
    for (const bus of island) {
      referenceOf[bus] = reference;
      for (const next of neighbours[bus]) island.add(next);
    }
  }
  return { branches, referenceOf };
}
