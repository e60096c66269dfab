import { checkEnds } from "../../../lib/case/checks.js";
import type { Reading } from "../../../lib/case/component.js";
import { times, type Variable } from "../../../lib/solver/expression.js";
import { column, ID, limit, name } from "../../../lib/tables/fields.js";
import type { Table, Values } from "../../../lib/tables/table.js";
import type { Link } from "../case/types.js";
import type { Frame } from "../model/network/frame.js";

const END = column(name, "Two different nodes. Flow runs either way, and is positive from `from` to `to`.");

export const ENDS = { id: ID, from: END, to: END };
export const FLOW_MAX = column(limit, "Cap on the flow in either direction.", "gas/h");
export const LINK_COLUMNS = { ...ENDS, flow_max: FLOW_MAX };

export const SHUT = {
  fields: { out: true, maxFlow: 0 },
  means: "It is shut: it carries nothing, and ties no pressures.",
} as const;
export const LINK_CHANGES = { columns: { flow_max: "lower" }, outage: SHUT } as const;

/** What a conflict calls the cap on a link's flow. */
export function capName(kind: string, { id, maxFlow, out }: Link): string {
  return out ? `${kind} ${id} is out` : `${kind} ${id} flow_max ${maxFlow}`;
}

export function linkOf({ id, from, to, flow_max }: Values<typeof LINK_COLUMNS>): Link {
  return { id, from, to, maxFlow: flow_max };
}

export function readLinks(table: Table<Values<typeof LINK_COLUMNS>>, { tables }: Reading): Link[] {
  checkEnds(table, tables.nodes);
  return table.rows.map(({ values }) => linkOf(values));
}

/** A flow in either direction, within its cap (§5.2). */
export function addFlow({ model, period, inject, limits }: Frame, kind: string, link: Link): Variable {
  const max = link.maxFlow / period.flowScale;
  const flow = model.variable({ min: -max, max });
  const cap = capName(kind, link);
  if (max < Infinity) limits.push({ on: flow, lower: cap, upper: cap });
  inject(link.from, times(-1, flow));
  inject(link.to, flow);
  return flow;
}
