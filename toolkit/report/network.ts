import { type Changing, changesWithin, itemAt } from "../../lib/case/changes.js";
import { clamp, range, total } from "../../lib/numbers.js";
import type { LinkLimits, Network, NetworkLink, Varying } from "../../lib/report/data.js";
import type { TableName } from "../../lib/results/tables.js";
import { periodsBefore } from "../../lib/time/days.js";
import { horizonOf, profileAt, withinDay } from "../../lib/time/horizon.js";
import type { DcLine, Line, PowerCase } from "../../services/eno/case/types.js";
import type { GasCase, Link } from "../../services/gno/case/types.js";
import type { Halves } from "../verify/days.js";

/** The shape and limits of the networks on the last day. Costs, curves and pipe constants stay out of a report. */
export function networkOf(halves: Halves, days = 1, from = 1): Network {
  const { gas, power } = halves.onDay?.(from + days - 1) ?? halves;
  /** A half with only the changes of the days shown, and the period at which those start. */
  const shown = <Half extends GasCase | PowerCase>(half: Half): [Half, number] => {
    const [first, end] = [from, from + days].map((day) => periodsBefore(half.contract, day));
    return [changesWithin(half, first, end), first];
  };
  return {
    gas:
      gas &&
      gasNetwork(...shown(gas), () => wellCapacities((day) => halves.onDay?.(day).gas ?? gas, days, from)),
    power: power && powerNetwork(...shown(power)),
  };
}

function varying<Item extends Changing, Limits>(
  item: Item,
  first: number,
  limitsOf: (item: Item) => Limits,
): Varying<Limits> {
  const steps = item.changes?.map(({ from }) => ({ ...limitsOf(itemAt(item, from)), from: from - first }));
  return { ...limitsOf(item), ...(steps && { steps }) };
}

function finite(limit: number): number | undefined {
  return Number.isFinite(limit) ? limit : undefined;
}

function gasLinks(table: TableName, links: Link[], first: number): NetworkLink[] {
  return links.map((link) => ({
    table,
    id: link.id,
    from: link.from,
    to: link.to,
    ...varying(link, first, ({ maxFlow, out }) => ({ limit: finite(maxFlow), ...(out && { out }) })),
  }));
}

function wellCapacities(gasOn: (day: number) => GasCase, days: number, from: number): number[] {
  return range(days).flatMap((d) => {
    const { contract, wells } = gasOn(from + d);
    const horizon = horizonOf(contract, { day: from + d });
    return withinDay(horizon, horizon.periods).map((t) =>
      total(
        wells.map(
          (well) => itemAt(well, horizon.elapsed + t).maxOutput * profileAt(horizon, well.profile ?? [1], t),
        ),
      ),
    );
  });
}

function gasNetwork(gas: GasCase, first: number, capacities: () => number[]): Network["gas"] {
  const wellCapacity = finite(total(gas.wells.map(({ maxOutput }) => maxOutput)));
  const varies = wellCapacity !== undefined && gas.wells.some(({ profile, changes }) => profile ?? changes);
  return {
    pressureUnit: gas.pressureUnit,
    nodes: gas.nodes.map((node) => ({
      id: node.id,
      ...varying(node, first, ({ minPressure, maxPressure }) => ({
        min: minPressure,
        max: finite(maxPressure),
      })),
    })),
    links: [
      ...gasLinks("gas/pipes", gas.pipes, first),
      ...gasLinks("gas/resistors", gas.resistors, first),
      ...gasLinks("gas/short_pipes", gas.shortPipes, first),
      ...gasLinks("gas/valves", gas.valves, first),
      ...gasLinks("gas/compressors", gas.compressors, first),
      ...gasLinks("gas/regulators", gas.regulators, first),
    ],
    wellNodes: gas.wells.map(({ node }) => node),
    wellCapacity,
    ...(varies && { wellCapacities: capacities() }),
    offtakes: gas.offtakes.map(({ id, node, creditRank }, i) => ({
      id,
      node,
      creditRank,
      maxGas: gas.contract.units[i].maxGas,
    })),
  };
}

function lineLimits({ limit = Infinity, minFlow = -limit, maxFlow = limit, out }: Partial<Line>): LinkLimits {
  const [forward, backward] = [maxFlow, -minFlow].map((most) => finite(clamp(most, 0, limit)));
  return {
    limit: forward,
    ...(backward !== forward && { backward: { limit: backward } }),
    ...(out && { out }),
  };
}

function powerLinks(table: TableName, lines: (Line | DcLine)[], first: number): NetworkLink[] {
  return lines.map((line) => ({
    table,
    id: line.id,
    from: line.from,
    to: line.to,
    ...varying(line, first, lineLimits),
  }));
}

function powerNetwork({ buses, lines, dcLines = [], units }: PowerCase, first: number): Network["power"] {
  return {
    buses: buses.map(({ id }) => id),
    links: [...powerLinks("power/lines", lines, first), ...powerLinks("power/dc_lines", dcLines, first)],
    units: units.map(({ id, bus, fuel }) => ({ id, bus, burnsGas: fuel === "gas" })),
  };
}
