import type { Link } from "../../../services/gno/case/types.js";
import { type Audit, figure } from "../audit.js";
import { RELATIVE } from "../tolerances.js";
import type { Rule } from "../verdict.js";
import type { GasPeriod } from "./period.js";

export function linksOf({ pipes, shortPipes, valves, compressors, regulators }: GasPeriod) {
  return [...pipes, ...shortPipes, ...valves, ...compressors, ...regulators];
}

/** m/s². */
const GRAVITY = 9.80665;

/**
 * Eq. 2, for pipes and resistors: `π_from − eˢ·π_to = F·abs(F)/C² · (eˢ − 1)/s`, with `s = 2·g·rise/a²`, which is 0
 * on the level. Returns the largest residual, as a share of the largest squared pressure.
 */
export function checkWeymouth({ nodes, pipes, squaredPressure, largestSquare }: GasPeriod): number {
  const elevations = new Map(nodes.map(({ part }) => [part.id, part.elevation ?? 0]));
  let largest = 0;
  for (const { part, flow, audit } of pipes) {
    if (part.out) continue;
    const rise = (elevations.get(part.to) ?? 0) - (elevations.get(part.from) ?? 0);
    const s = part.soundSpeed ? (2 * GRAVITY * rise) / part.soundSpeed ** 2 : 0;
    const stretch = s === 0 ? 1 : Math.expm1(s) / s;
    const drop = (squaredPressure(part.from) - Math.exp(s) * squaredPressure(part.to)) / stretch;
    const residual = Math.abs((flow * Math.abs(flow)) / part.weymouth ** 2 - drop) / largestSquare;
    audit.require("weymouth", residual <= RELATIVE, () => {
      const driven = Math.sign(drop) * part.weymouth * Math.sqrt(Math.abs(drop));
      return `The flow is ${figure(flow)}, but the pressures drive ${figure(driven)} (residual ${residual.toExponential(1)}).`;
    });
    largest = Math.max(largest, residual);
  }
  return largest;
}

/** Flow caps, and the links that have no pressure drop or are shut. */
export function checkLinks(period: GasPeriod): void {
  const { flowFloor } = period;
  for (const { part, flow, audit } of linksOf(period)) {
    if (part.out) audit.equal("outage", "The flow while it is out", flow, 0, flowFloor);
    else audit.atMost("flow-limit", "The flow", Math.abs(flow), part.maxFlow, flowFloor);
  }
  for (const { part, audit } of period.shortPipes) {
    if (!part.out) checkEqualPressures(audit, "short-pipe", part, period);
  }
  for (const { part, open, audit } of [...period.valves, ...period.regulators]) {
    if (part.out) audit.require("outage", !open, () => "It is out, but open.");
  }
  for (const { part, open, flow, audit } of period.valves) {
    if (open) checkEqualPressures(audit, "valve", part, period);
    else audit.equal("valve", "The flow through a closed valve", flow, 0, flowFloor);
  }
}

function checkEqualPressures(audit: Audit, rule: Rule, { from, to }: Link, period: GasPeriod): void {
  const [start, end] = [from, to].map(period.squaredPressure);
  audit.require(
    rule,
    Math.abs(start - end) <= RELATIVE * period.largestSquare,
    () =>
      `The pressures at its ends are ${figure(start ** 0.5)} and ${figure(end ** 0.5)}, and should be equal.`,
  );
}
