import { range } from "../../lib/numbers.js";
import type { Random } from "./random.js";

export interface Edge {
  from: number;
  to: number;
  length: number;
}

/** How many of its nearest neighbours a place may close a loop with. */
const NEIGHBOURS = 4;

/** Scatters places on a map, joins them by the shortest tree, and closes up to `loops` loops of neighbours. */
export function randomMesh(random: Random, size: number, loops: number): Edge[] {
  const places = range(size).map(() => [random.between(0, 1), random.between(0, 1)]);
  const edge = (from: number, to: number): Edge => {
    const distance = Math.hypot(places[from][0] - places[to][0], places[from][1] - places[to][1]);
    // In units of the usual spacing, and never so short that a line or a pipe has no resistance.
    return { from, to, length: 0.2 + distance * Math.sqrt(size) };
  };
  const keyOf = ({ from, to }: Edge) => Math.min(from, to) * size + Math.max(from, to);

  const edges = new Map<number, Edge>();
  let waiting = range(size - 1).map((i) => edge(0, i + 1));
  while (waiting.length > 0) {
    const next = waiting.reduce(shorter);
    edges.set(keyOf(next), next);
    waiting = waiting
      .filter((other) => other !== next)
      .map((other) => shorter(other, edge(next.to, other.to)));
  }
  const near = range(size).flatMap((from) =>
    range(size)
      .filter((to) => to !== from)
      .map((to) => edge(from, to))
      .sort((a, b) => a.length - b.length)
      .slice(0, NEIGHBOURS),
  );
  for (const candidate of random.shuffled(near)) {
    if (edges.size < size - 1 + loops) edges.set(keyOf(candidate), candidate);
  }
  return [...edges.values()];
}

function shorter(a: Edge, b: Edge): Edge {
  return b.length < a.length ? b : a;
}

/** Each place's distance along the edges from the nearest of `sources`. */
export function distancesFrom(sources: number[], size: number, edges: Edge[]): number[] {
  const distances = range(size).map((place) => (sources.includes(place) ? 0 : Infinity));
  for (let moved = true; moved; ) {
    moved = false;
    for (const { from, to, length } of edges) {
      const [near, far] = distances[from] < distances[to] ? [from, to] : [to, from];
      if (distances[near] + length >= distances[far]) continue;
      distances[far] = distances[near] + length;
      moved = true;
    }
  }
  return distances;
}
