import { checkReferences } from "../../../lib/case/checks.js";
import { component } from "../../../lib/case/component.js";
import { column, name } from "../../../lib/tables/fields.js";

export const contingencies = component({
  table: "contingencies",
  optional: true,
  about:
    "The outages that [`--n-1`](power-model.md#n-1-security) guards against. With no rows, every line is one.",
  columns: { id: column(name, "A line that may be lost.") },
  read(table, { tables }) {
    checkReferences(table, "id", tables.lines);
    return table.rows.map(({ values: { id } }) => ({ id }));
  },
});
