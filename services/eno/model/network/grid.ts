import type { PowerCase } from "../../case/types.js";
import type { Grid } from "./types.js";

/** Angles are in radians times `baseMva`, so that flows come out in MW. */
export function gridOf({ buses, lines, baseMva }: PowerCase, busIndex: (id: string) => number): Grid {
  const branches = lines.map(({ from, to, reactance, limit, phaseShift }) => ({
    from: busIndex(from),
    to: busIndex(to),
    reactance,
    limit,
    shift: (baseMva * phaseShift * Math.PI) / 180,
  }));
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
