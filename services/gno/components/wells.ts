import { checkOrder, checkReferences } from "../../../lib/case/checks.js";
import { component } from "../../../lib/case/component.js";
import { type Expression, minus, type Variable } from "../../../lib/solver/expression.js";
import {
  column,
  ID,
  limit,
  name,
  nonNegative,
  number,
  optional,
  orElse,
  profileName,
} from "../../../lib/tables/fields.js";
import type { Well } from "../case/types.js";
import type { Frame, Meter } from "../model/network/frame.js";

export const wells = component({
  table: "wells",
  noun: "well",
  columns: {
    id: ID,
    node: column(name, "Where it injects."),
    min: column(orElse(nonNegative, 0), "Least output, in every period.", "gas/h"),
    max: column(limit, "Greatest output, which the profile multiplies.", "gas/h"),
    cost: column(orElse(number(), 0), "Cost of its gas.", "$/gas"),
    profile: column(
      optional(profileName),
      "A column of `gas/profiles.csv`. Where it brings `max` under `min`, the well gives that `max`.",
    ),
  },
  changes: {
    columns: { min: "higher", max: "lower", cost: "higher" },
    outage: { fields: { minOutput: 0, maxOutput: 0 }, means: "It gives nothing." },
  },
  read(table, { tables, profiles }): Well[] {
    checkReferences(table, "node", tables.nodes);
    checkOrder(table, "min", "max");
    return table.rows.map((row) => {
      const { id, node, min, max, cost, profile } = row.values;
      const well = { id, node, minOutput: min, maxOutput: max, cost };
      if (profile === "") return well;
      if (max === Infinity)
        row.report(["max", "profile"], "A profile has no max to multiply.", "Give a max, or no profile.");
      return { ...well, profile: profiles.nonNegative(row, "profile") };
    });
  },
  results: {
    columns: ["output"],
    cells: ({ flow, wells }: Meter & { wells: WellVariables[] }, index) => ({
      output: flow(wells[index].output),
    }),
  },
});

export interface WellVariables {
  output: Expression;
  /** How far the well runs under its minimum. */
  underrun: Variable;
}

/** Eq. 5. An elastic well may run under its minimum, so that a period with no answer has a nearest one. */
export function addWells({ model, period, inject, limits }: Frame, elastic: boolean): WellVariables[] {
  return period.gas.wells.map(({ id, node, minOutput, maxOutput }) => {
    const min = minOutput / period.flowScale;
    const within = model.variable({ min, max: maxOutput / period.flowScale });
    const underrun = model.variable({ max: elastic ? Math.max(0, min) : 0 });
    const output = minus(within, underrun);
    limits.push({
      on: within,
      lower: minOutput > 0 ? `well ${id} min ${minOutput}` : undefined,
      upper: `well ${id} max ${maxOutput}`,
    });
    inject(node, output);
    return { output, underrun };
  });
}
