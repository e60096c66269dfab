import { total } from "../../lib/numbers.js";
import type { Edge } from "./mesh.js";

/** The DC flows of balanced injections, with each edge's length as its reactance, by conjugate gradients. */
export function dcFlows(edges: Edge[], injections: number[]): number[] {
  const flowsOf = (angles: number[]) =>
    edges.map(({ from, to, length }) => (angles[from] - angles[to]) / length);
  const dot = (a: number[], b: number[]) => total(a.map((value, i) => value * b[i]));
  const plus = (a: number[], factor: number, b: number[]) => a.map((value, i) => value + factor * b[i]);

  let angles = injections.map(() => 0);
  let residual = injections;
  let direction = injections;
  for (let step = 0; step < 10 * injections.length && dot(residual, residual) > 1e-6; step++) {
    const outflow = injections.map(() => 0);
    for (const [e, flow] of flowsOf(direction).entries()) {
      outflow[edges[e].from] += flow;
      outflow[edges[e].to] -= flow;
    }
    const before = dot(residual, residual);
    const stride = before / dot(direction, outflow);
    angles = plus(angles, stride, direction);
    residual = plus(residual, -stride, outflow);
    direction = plus(residual, dot(residual, residual) / before, direction);
  }
  return flowsOf(angles);
}
