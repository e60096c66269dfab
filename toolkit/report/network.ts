import { range, total } from "../../lib/numbers.js";
import type { Network, NetworkLink } from "../../lib/report/data.js";
import type { TableName } from "../../lib/results/tables.js";
import { horizonOf, profileAt, withinDay } from "../../lib/time/horizon.js";
import type { PowerCase } from "../../services/eno/case/types.js";
import type { GasCase, Link } from "../../services/gno/case/types.js";
import type { Halves } from "../verify/days.js";

/** The shape and limits of the networks. Costs, curves and pipe constants stay out of a report. */
export function networkOf({ gas, power }: Halves, days = 1, from = 1): Network {
  return { gas: gas && gasNetwork(gas, days, from), power: power && powerNetwork(power) };
}

function finite(limit: number): number | undefined {
  return Number.isFinite(limit) ? limit : undefined;
}

function gasLinks(table: TableName, links: Link[]): NetworkLink[] {
  return links.map(({ id, from, to, maxFlow }) => ({ table, id, from, to, limit: finite(maxFlow) }));
}

function wellCapacities({ contract, wells }: GasCase, days: number, from: number): number[] {
  return range(days).flatMap((d) => {
    const horizon = horizonOf(contract, { day: from + d });
    return withinDay(horizon, horizon.periods).map((t) =>
      total(wells.map(({ maxOutput, profile = [1] }) => maxOutput * profileAt(horizon, profile, t))),
    );
  });
}

function gasNetwork(gas: GasCase, days: number, from: number): Network["gas"] {
  const wellCapacity = finite(total(gas.wells.map(({ maxOutput }) => maxOutput)));
  const varies = wellCapacity !== undefined && gas.wells.some(({ profile }) => profile);
  return {
    pressureUnit: gas.pressureUnit,
    nodes: gas.nodes.map((node) => ({ id: node.id, min: node.minPressure, max: finite(node.maxPressure) })),
    links: [
      ...gasLinks("gas/pipes", gas.pipes),
      ...gasLinks("gas/resistors", gas.resistors),
      ...gasLinks("gas/short_pipes", gas.shortPipes),
      ...gasLinks("gas/valves", gas.valves),
      ...gasLinks("gas/compressors", gas.compressors),
      ...gasLinks("gas/regulators", gas.regulators),
    ],
    wellNodes: gas.wells.map(({ node }) => node),
    wellCapacity,
    ...(varies && { wellCapacities: wellCapacities(gas, days, from) }),
    offtakes: gas.offtakes.map((offtake, i) => ({ ...offtake, maxGas: gas.contract.units[i].maxGas })),
  };
}

function powerNetwork({ buses, lines, units }: PowerCase): Network["power"] {
  return {
    buses: buses.map(({ id }) => id),
    links: lines.map(({ id, from, to, limit }) => ({
      table: "power/lines",
      id,
      from,
      to,
      limit: finite(limit),
    })),
    units: units.map(({ id, bus, fuel }) => ({ id, bus, burnsGas: fuel === "gas" })),
  };
}
