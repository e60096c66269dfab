import { changesKey, itemAt } from "../../../lib/case/changes.js";
import { checkEnds, checkOrder } from "../../../lib/case/checks.js";
import { component } from "../../../lib/case/component.js";
import type { Expression } from "../../../lib/solver/expression.js";
import type { Model } from "../../../lib/solver/model.js";
import { column, ID, limit, name, number, optional, orElse } from "../../../lib/tables/fields.js";
import type { Line, PowerCase } from "../case/types.js";
import type { Forecast } from "../model/forecast.js";
import { addNetworkByAngles } from "../model/network/by-angles.js";
import { addNetworkByShiftFactors } from "../model/network/by-shift-factors.js";
import { gridOf } from "../model/network/grid.js";
import { PowerFlow } from "../model/network/power-flow.js";
import type { Guard, Network } from "../model/network/types.js";

const END = column(name, "Two different buses. Flow is positive from `from` to `to`.");
const FLOW_BOUND = column(
  optional(orElse(number(), undefined, "no limit")),
  "Bounds on the signed flow, beside `limit`, for a line whose directions differ.",
  "MW",
);

export const lines = component({
  table: "lines",
  noun: "line",
  columns: {
    id: ID,
    from: END,
    to: END,
    reactance: column(number(), "May be 0 or negative.", "per unit"),
    limit: column(limit, "Cap on the flow in either direction.", "MW"),
    phase_shift: column(
      optional(orElse(number({ min: -360, max: 360 }), 0)),
      "Taken from the angle across the line.",
      "degrees",
    ),
    flow_min: FLOW_BOUND,
    flow_max: FLOW_BOUND,
    emergency_limit: column(
      optional(orElse(limit, undefined, "`limit`")),
      "With `--n-1`: cap on the flow once another line is lost.",
      "MW",
    ),
  },
  changes: {
    columns: {
      reactance: "higher",
      limit: "lower",
      phase_shift: "higher",
      emergency_limit: "lower",
      flow_min: "higher",
      flow_max: "lower",
    },
    outage: { fields: { out: true, limit: 0 }, means: "It is open, which may split an island." },
  },
  read(table, { tables }): Line[] {
    checkEnds(table, tables.buses);
    checkOrder(table, "flow_min", "flow_max");
    checkOrder(table, "flow_min", "limit");
    for (const row of table.rows.filter(({ values }) => (values.flow_max ?? 0) < -values.limit)) {
      row.report(
        ["flow_max", "limit"],
        "flow_max asks for more backward flow than the limit allows.",
        "Raise one of them.",
      );
    }
    return table.rows.map(({ values: { phase_shift, emergency_limit, flow_min, flow_max, ...line } }) => ({
      ...line,
      phaseShift: phase_shift,
      ...(emergency_limit !== undefined && { emergencyLimit: emergency_limit }),
      ...(flow_min !== undefined && { minFlow: flow_min }),
      ...(flow_max !== undefined && { maxFlow: flow_max }),
    }));
  },
  results: {
    columns: ["flow"],
    cells: ({ flows }: { flows: number[] }, line) => ({ flow: flows[line] + 0 }),
  },
});

/** Eq. 22-26 for each period. `injectionsIn(t)` is each bus's generation less its served demand. */
export function addNetworks(
  model: Model,
  power: PowerCase,
  { horizon, periods, busIndex }: Forecast,
  injectionsIn: (t: number) => Expression[],
  byAngles = false,
  guard?: Guard,
): Network[] {
  const topologyIn = (period: number) => {
    const lines = power.lines.map((line) => itemAt(line, period));
    const inService = lines.filter(({ out }) => !out);
    const grid = gridOf({ ...power, lines: inService }, busIndex);
    const secure = guard?.(grid, inService);
    return {
      lines,
      grid,
      secure,
      powerFlow: byAngles || periods.length === 1 ? undefined : PowerFlow.of(grid),
    };
  };
  const changing = { lines: power.lines.filter(({ changes }) => changes) };
  const known = new Map<string, ReturnType<typeof topologyIn>>();
  return periods.map((t) => {
    const key = changesKey(changing, horizon.elapsed + t);
    const topology = known.get(key) ?? topologyIn(horizon.elapsed + t);
    known.set(key, topology);
    const { lines, grid, secure, powerFlow } = topology;
    const intact = powerFlow
      ? addNetworkByShiftFactors(model, powerFlow, injectionsIn(t))
      : addNetworkByAngles(model, grid, injectionsIn(t));
    const network = secure?.(intact) ?? intact;
    return grid.branches.length < lines.length ? withOpenLines(network, lines) : network;
  });
}

/** A network of the lines in service, with a flow of 0 for each of the others. */
function withOpenLines(network: Network, lines: Line[]): Network {
  return {
    ...network,
    flows(solution) {
      const flows = network.flows(solution);
      let next = 0;
      return lines.map(({ out }) => (out ? 0 : flows[next++]));
    },
  };
}
