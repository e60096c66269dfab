import { total } from "../../../lib/numbers.js";
import type { PowerCase } from "../../../services/eno/case/types.js";
import { figure } from "../audit.js";
import { Ledger } from "../ledger.js";
import { MEGAWATTS } from "../tolerances.js";
import type { PowerPeriod } from "./period.js";

type LineRow = PowerPeriod["lines"][number];

/** Eq. 11, and the system's spinning reserve. */
export function checkSupply(
  { renewables, units, system, inForce, scaled }: PowerPeriod,
  { reserves, reserveShortfallCost }: PowerCase,
): void {
  for (const { part, output, audit } of renewables) {
    const [min, max] = [part.minProfile, part.profile].map((profile) => scaled(part.capacity, profile));
    audit.within("renewable", "The output", output, [min, max], MEGAWATTS);
  }
  const required = total(
    reserves.map(inForce).map(({ requirement, profile }) => scaled(requirement, profile)),
  );
  const held = total(units.map(({ reserve }) => reserve));
  const shortfall = system.reserve_shortfall ?? 0;
  const allowed = reserveShortfallCost ? required : 0;
  if (shortfall !== 0)
    system.audit.within("reserve", "The shortfall of reserve", shortfall, [0, allowed], MEGAWATTS);
  system.audit.atLeast("reserve", "The system's reserve", held, required - shortfall, MEGAWATTS);
}

/** Eqs. 22 to 26. */
export function checkNetwork(period: PowerPeriod, { baseMva }: PowerCase): void {
  const { supplies, buses, lines } = period;
  const ledger = new Ledger();
  for (const { bus, output } of supplies) ledger.add(bus, output);
  for (const { part, flow, audit } of lines) {
    ledger.move(part, flow);
    if (part.out) audit.equal("outage", "The flow while it is out", flow, 0, MEGAWATTS);
    else audit.atMost("line-limit", "The flow", Math.abs(flow), part.limit, MEGAWATTS);
    if (!part.out && (part.minFlow ?? part.maxFlow) !== undefined) {
      const { minFlow = -Infinity, maxFlow = Infinity } = part;
      audit.within("line-limit", "The signed flow", flow, [minFlow, maxFlow], MEGAWATTS);
    }
  }
  for (const { part, demand, shed, audit } of buses) {
    audit.equal("power-balance", "The power that arrives", ledger.balance(part.id), demand - shed, MEGAWATTS);
  }
  checkLoops(
    lines.filter(({ part }) => !part.out),
    baseMva,
  );
}

/**
 * A result has no angles. They follow from the flows along a spanning tree of each island, and every
 * other line, which closes a loop, must agree with them.
 */
function checkLoops(lines: LineRow[], baseMva: number): void {
  const drop = ({ part, flow }: LineRow) =>
    (flow * part.reactance) / baseMva + (part.phaseShift * Math.PI) / 180;
  const linesAt = new Map<string, LineRow[]>();
  for (const line of lines) {
    for (const bus of [line.part.from, line.part.to]) linesAt.set(bus, [...(linesAt.get(bus) ?? []), line]);
  }
  // `path` is the reactance on the way from the island's first bus, along which rounding adds up.
  const reached = new Map<string, { angle: number; path: number }>();
  const walked = new Set<LineRow>();
  for (const root of linesAt.keys()) {
    if (reached.has(root)) continue;
    const island = new Map([[root, { angle: 0, path: 0 }]]);
    for (const [bus, here] of island) {
      reached.set(bus, here);
      for (const line of linesAt.get(bus) ?? []) {
        if (walked.has(line)) continue;
        walked.add(line);
        const { from, to, reactance } = line.part;
        const [far, angle] = bus === from ? [to, here.angle - drop(line)] : [from, here.angle + drop(line)];
        const path = here.path + Math.abs(reactance);
        const there = island.get(far);
        if (there === undefined) island.set(far, { angle, path });
        else checkLoop(line, Math.abs(angle - there.angle), ((path + there.path) * MEGAWATTS) / baseMva);
      }
    }
  }
}

function checkLoop({ audit }: LineRow, mismatch: number, allowed: number): void {
  audit.require(
    "power-flow",
    mismatch <= allowed,
    () => `Around a loop through this line, the angles add up to ${figure(mismatch)} radians, not 0.`,
  );
}
