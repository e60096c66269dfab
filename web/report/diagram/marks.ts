import type { GraphSeriesOption } from "echarts";
import { atLimit, heldBack, limitOn, limitsAt, offersLimits } from "../../../lib/report/bottlenecks.js";
import type { NetworkLink } from "../../../lib/report/data.js";
import { weightOf } from "../../../lib/report/shared-limits.js";
import { present } from "../../shared/dom.js";
import { amount, capital, listed, matters, partName } from "../../shared/words.js";
import { COLOUR } from "../chart.js";
import type { Week } from "../week.js";
import { layOut, type Point } from "./layout.js";

/** `about` is the tooltip, and `trouble` names a part that is at a limit. */
interface Described {
  about: string;
  trouble?: string | false;
}
export type Vertex = Extract<NonNullable<GraphSeriesOption["data"]>[number], { symbol?: unknown }> &
  Point &
  Described;
export type Edge = NonNullable<GraphSeriesOption["links"]>[number] & Described;

/** Every part of the diagram as it stands in one hour. `size` is a node's diameter in pixels. */
export function marks(
  week: Week,
  hour: number,
  size: number,
  unitLabels: "top" | "right" = "top",
): { vertices: Vertex[]; edges: Edge[] } {
  const { network, summary } = week.run;
  const { gas, power } = network;
  const layout = layOut(network);
  const rate = `${summary.gasUnit}/h`;
  const wells = new Set(gas?.wellNodes);

  const vertex = (kind: keyof typeof layout, id: string, color: string, described: Described): Vertex => ({
    id: `${kind} ${id}`,
    name: id,
    x: layout[kind].get(id)?.x ?? 0,
    y: layout[kind].get(id)?.y ?? 0,
    symbol: "circle",
    symbolSize: size,
    itemStyle: {
      color,
      borderColor: COLOUR.ink,
      borderWidth: described.trouble ? Math.min(2.5, size / 4) : 0,
    },
    ...described,
  });

  const nodes = (gas?.nodes ?? []).map((node) => {
    const [{ id }, { min, max }] = [node, limitsAt(node, week.start + hour)];
    const [pressure, price] = ["pressure", "price"].map((column) =>
      week.value("gas/nodes", column, id, hour),
    );
    const about = `Node ${id}\n${amount(pressure)} ${gas?.pressureUnit}\nPrice ${amount(price)}`;
    const trouble = min !== max && pressure <= 1.001 * min && `node ${id} (lowest pressure)`;
    const well = wells.has(id) && { symbol: "triangle", symbolSize: 1.6 * size };
    return { ...vertex("nodes", id, COLOUR.orange, { about, trouble }), ...well };
  });

  const buses = (power?.buses ?? []).map((id) => {
    const [load, shed, price] = ["demand", "shed", "price"].map((column) =>
      week.value("power/buses", column, id, hour),
    );
    const about = `Bus ${id}\nLoad ${amount(load)} MW\nPrice ${amount(price)}`;
    const trouble = matters(shed) && `bus ${id} (sheds ${amount(shed)} MW)`;
    return {
      ...vertex("buses", id, COLOUR.blue, { about, trouble }),
      symbol: "rect",
      symbolSize: 0.9 * size,
    };
  });

  const burnt = (id: string) =>
    gas ? week.value("gas/offtakes", "delivered", id, hour) : week.value("power/units", "gas", id, hour);
  const binding = week.bindingLimits(hour);
  const units = [...layout.units.keys()].map((id) => {
    const limit = offersLimits(summary) && gas ? week.value("gas/offtakes", "limit", id, hour) : undefined;
    const shared = binding.filter((each) => weightOf(each, id, hour - each.start + 1) !== 0);
    const about = present([
      `Gas unit ${id}`,
      `Takes ${amount(burnt(id))} ${rate}`,
      limit !== undefined && `Limit ${amount(limit)} ${rate}`,
      shared.length > 0 && `Bound by shared limit ${listed(shared.map(({ number }) => String(number)))}`,
    ]);
    const maxGas = gas?.offtakes.find((offtake) => offtake.id === id)?.maxGas;
    const held = limit !== undefined && heldBack(burnt(id), limit, maxGas);
    const trouble = held ? `gas unit ${id}` : shared.length > 0 && "shared gas limits";
    const colour = matters(burnt(id)) ? COLOUR.green : COLOUR.pale;
    const mark = vertex("units", id, colour, { about: about.join("\n"), trouble });
    return {
      ...mark,
      symbol: "diamond",
      symbolSize: Math.max(10, 1.5 * size),
      label: { show: true, fontWeight: 600, position: unitLabels },
    };
  });

  const flows = (links: NetworkLink[], kind: string, unit: string, color: string): Edge[] => {
    const values = links.map(({ table, id }) => week.value(table, "flow", id, hour));
    const largest = Math.max(1e-9, ...values.map((flow) => Math.abs(flow) || 0));
    return links.map((link, i) => {
      const flow = Math.abs(values[i]) || 0;
      const [from, to] = values[i] < 0 ? [link.to, link.from] : [link.from, link.to];
      const { out } = limitsAt(link, week.start + hour);
      const limit = limitOn(link, week.start + hour, values[i]);
      const full = atLimit(flow, limit);
      const load = `${amount(flow)}${limit ? ` of ${amount(limit)}` : ""} ${unit}`;
      const width = 1 + (size / 4) * (flow / largest);
      return {
        source: `${kind} ${from}`,
        target: `${kind} ${to}`,
        about: `${capital(partName(link))}, ${from} → ${to}\n${out ? "Out of service" : load}`,
        trouble: full && partName(link),
        lineStyle: full
          ? { color: COLOUR.ink, width: Math.max(4.5, width + 1.5), opacity: 1 }
          : { color, width, opacity: 0.6, ...(out && { type: "dashed" }) },
        symbol: ["none", size >= 10 && matters(flow) ? "arrow" : "none"],
        symbolSize: 7 + width,
      };
    });
  };

  const tie = (id: string, end: string): Edge => ({
    source: `units ${id}`,
    target: end,
    about: `Gas unit ${id}`,
    lineStyle: { color: COLOUR.green, type: "dashed", width: 1, opacity: layout.units.size > 15 ? 0.3 : 0.7 },
  });
  const edges = [
    ...(gas?.offtakes ?? []).map(({ id, node }) => tie(id, `nodes ${node}`)),
    ...(power?.units ?? []).filter(({ burnsGas }) => burnsGas).map(({ id, bus }) => tie(id, `buses ${bus}`)),
    ...flows(gas?.links ?? [], "nodes", rate, COLOUR.orange),
    ...flows(power?.links ?? [], "buses", "MW", COLOUR.blue),
  ];
  return { vertices: [...units, ...nodes, ...buses], edges };
}
