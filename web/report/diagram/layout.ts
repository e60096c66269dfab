import { forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import type { Network, NetworkLink } from "../../../lib/report/data.js";

export interface Point {
  x: number;
  y: number;
}

/** Places in the unit square, by id. Gas is on the left, power on the right, and the gas units between. */
export type Layout = Record<"nodes" | "buses" | "units", Map<string, Point>>;

const layouts = new WeakMap<Network, Layout>();

export function layOut(network: Network): Layout {
  const layout = layouts.get(network) ?? arrange(network);
  layouts.set(network, layout);
  return layout;
}

function arrange({ gas, power }: Network): Layout {
  const nodes = spread(gas?.nodes.map(({ id }) => id) ?? [], gas?.links ?? []);
  const buses = spread(power?.buses ?? [], power?.links ?? []);
  const ends = new Map<string, { node?: Point; bus?: Point }>();
  for (const { id, node } of gas?.offtakes ?? []) ends.set(id, { node: nodes.get(node) });
  for (const { id, bus, burnsGas } of power?.units ?? []) {
    if (burnsGas) ends.set(id, { ...ends.get(id), bus: buses.get(bus) });
  }

  // Mirror each network so that its gas units face the other's, and their ties cross less.
  const lean = (of: (node: Point, bus: Point) => number) =>
    [...ends.values()].reduce((sum, { node, bus }) => sum + (node && bus ? of(node, bus) : 0), 0);
  if (lean((node) => node.x - 0.5) < 0) for (const node of nodes.values()) node.x = 1 - node.x;
  if (lean((_, bus) => bus.x - 0.5) > 0) for (const bus of buses.values()) bus.x = 1 - bus.x;
  if (lean((node, bus) => (node.y - 0.5) * (bus.y - 0.5)) < 0)
    for (const bus of buses.values()) bus.y = 1 - bus.y;

  const share = Math.sqrt(nodes.size) / (Math.sqrt(nodes.size) + Math.sqrt(buses.size));
  const gap = ends.size > 0 ? 0.1 : 0.03;
  for (const node of nodes.values()) node.x *= share - gap;
  for (const bus of buses.values()) bus.x = share + gap + bus.x * (1 - share - gap);
  const order = [...ends]
    .map(([id, { node, bus }]) => ({ id, height: (node?.y ?? 0) + (bus?.y ?? 0) }))
    .sort((a, b) => a.height - b.height);
  const units = new Map(order.map(({ id }, i) => [id, { x: share, y: (i + 0.5) / order.length }]));
  return { nodes, buses, units };
}

/** One network, by a force simulation from a start that already follows its shape. Nothing is random. */
function spread(ids: string[], links: NetworkLink[]): Map<string, Point> {
  if (ids.length === 0) return new Map();
  const index = new Map(ids.map((id, i) => [id, i]));
  const edges = links.map(({ from, to }) => ({ source: index.get(from) ?? 0, target: index.get(to) ?? 0 }));
  const points = startingPoints(ids.length, edges);
  forceSimulation(points)
    .stop()
    .alpha(0.5)
    .force("links", forceLink(edges).distance(24).iterations(3))
    .force("charge", forceManyBody().strength(-60).theta(1.1))
    .force("x", forceX().strength(0.04))
    .force("y", forceY().strength(0.03))
    .tick(Math.max(20, Math.min(200, 40_000 / ids.length)));
  for (const axis of ["x", "y"] as const) {
    const values = points.map((point) => point[axis]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    for (const point of points) point[axis] = high > low ? (point[axis] - low) / (high - low) : 0.5;
  }
  return new Map(ids.map((id, i) => [id, points[i]]));
}

/** Each axis is the difference of the hop counts from two nodes that lie far apart. */
function startingPoints(count: number, edges: { source: number; target: number }[]): Point[] {
  const neighbours = Array.from({ length: count }, (): number[] => []);
  for (const { source, target } of edges) {
    neighbours[source].push(target);
    neighbours[target].push(source);
  }
  const hopsFrom = (start: number) => {
    const hops = new Map([[start, 0]]);
    for (const [node, hop] of hops)
      for (const next of neighbours[node]) if (!hops.has(next)) hops.set(next, hop + 1);
    return neighbours.map((_, node) => hops.get(node) ?? 0);
  };
  const fromFarthest = (hops: number[]) => hopsFrom(hops.indexOf(Math.max(...hops)));
  const top = fromFarthest(hopsFrom(0));
  const bottom = fromFarthest(top);
  const left = fromFarthest(top.map((hop, i) => Math.min(hop, bottom[i])));
  const right = fromFarthest(left.map((hop, i) => hop + Math.min(top[i], bottom[i], hop)));
  return neighbours.map((_, i) => ({
    x: 20 * (left[i] - right[i]) + 8 * Math.cos(i),
    y: 20 * (top[i] - bottom[i]) + 8 * Math.sin(i),
  }));
}
