import { checkAgainstContract, checkReferences } from "../../../lib/case/checks.js";
import { component } from "../../../lib/case/component.js";
import { column, name } from "../../../lib/tables/fields.js";
import type { InjectionPoint } from "../case/types.js";
import type { Meter } from "../model/network/frame.js";

/** Their gas joins the network with the units', in `addOfftakes`. */
export const injections = component({
  table: "injections",
  noun: "injection",
  optional: true,
  columns: {
    id: column(name, "An injection of the contract. Each has one row."),
    node: column(name, "Where its gas enters."),
  },
  changes: { outage: { fields: { out: true }, means: "It takes no gas in." } },
  read(table, { tables, half }): InjectionPoint[] {
    checkReferences(table, "node", tables.nodes);
    checkAgainstContract(table, table.rows, half.contractFile, "injection");
    return table.rows.map(({ values: { id, node } }) => ({ id, node }));
  },
  results: {
    about: "`limit` is as for an offtake, and `injected` is the gas that the network took in.",
    columns: ["limit", "injected"],
    cells: ({ period, offered, delivered }: Meter & { offered: number[]; delivered: number[] }, index) => {
      const row = period.gas.offtakes.length + index;
      return { limit: offered[row], injected: delivered[row] };
    },
  },
});
