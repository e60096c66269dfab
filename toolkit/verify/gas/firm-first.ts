import { figure } from "../audit.js";
import type { GasPeriod } from "./period.js";

/** A quantity has room to move when it is this many tolerances from its bound. */
const ROOM = 100;

/** A node has room to rise when its pressure is under this share of its maximum. */
const NEARLY_FULL = 0.999;

/**
 * Firm load comes before units. A shortfall is provably needless when a unit's gas, or a well's spare
 * output, could reach it. Hold the short node's pressure and send it a little more from elsewhere: in a
 * network of pipes, pressures only rise, and only on that side of the node. So the move is possible if
 * that side has no node at its maximum, no link at its cap, and no compressor or regulator to upset. Nor may it
 * have a pipe with linepack, whose higher pressure would change the periods that follow. Stores keep to their
 * schedule, and never count as a source: their gas may be needed for firm load later.
 *
 * The argument holds on slopes. It needs only that a pipe's flow grows with the pressure behind it and shrinks with
 * the pressure ahead, and `π_from − eˢ·π_to` does both. Nodes whose pressures fell would then together send out less
 * gas than before, though none of them is given less.
 */
export function checkFirmFirst(period: GasPeriod): void {
  const room = ROOM * period.flowFloor;
  for (const { part, wanted, served, audit } of period.loads) {
    if (wanted - served <= room) continue;
    const reach = nodesThatCanSupply(part.node, period, room);
    const unit = period.offtakes.find((row) => reach.has(row.part.node) && row.delivered > room);
    const well = period.wells.find((row) => reach.has(row.part.node) && row.most - row.output > room);
    audit.require("firm-first", unit === undefined && well === undefined, () => {
      const source = unit ? `unit ${unit.part.id} takes gas` : `well ${well?.part.id} has gas to spare`;
      return `Firm load is short by ${figure(wanted - served)}, though ${source} that could reach it.`;
    });
  }
}

function nodesThatCanSupply(target: string, period: GasPeriod, room: number): Set<string> {
  const inService = ({ part }: { part: { out?: true } }) => !part.out;
  const passive = [...period.pipes, ...period.shortPipes, ...period.valves.filter(({ open }) => open)].filter(
    inService,
  );
  const stations = [...period.compressors, ...period.regulators.filter(({ open }) => open)].filter(inService);
  const blocking = [
    ...stations,
    ...period.pipes.filter(({ part }) => part.linepack),
    ...passive.filter(({ part, flow }) => part.maxFlow - Math.abs(flow) <= room),
  ];
  const full = period.nodes.filter(({ part, pressure }) => pressure >= NEARLY_FULL * part.maxPressure);
  const stuck = new Set([
    ...blocking.flatMap(({ part }) => [part.from, part.to]),
    ...full.map(({ part }) => part.id),
  ]);

  const neighbours = new Map(period.nodes.map(({ part }) => [part.id, new Set<string>()]));
  for (const { part } of passive) {
    neighbours.get(part.from)?.add(part.to);
    neighbours.get(part.to)?.add(part.from);
  }
  const reach = new Set([target]);
  for (const first of neighbours.get(target) ?? []) {
    const side = new Set([first]);
    for (const node of side) {
      for (const next of neighbours.get(node) ?? []) if (next !== target) side.add(next);
    }
    if (![...side].some((node) => stuck.has(node))) for (const node of side) reach.add(node);
  }
  return reach;
}
