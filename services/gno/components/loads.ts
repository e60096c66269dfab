import { checkReferences } from "../../../lib/case/checks.js";
import { component } from "../../../lib/case/component.js";
import { minus, type Variable } from "../../../lib/solver/expression.js";
import {
  column,
  ID,
  name,
  nonNegative,
  number,
  optional,
  orElse,
  profileName,
} from "../../../lib/tables/fields.js";
import type { GasLoad } from "../case/types.js";
import type { Frame, Meter } from "../model/network/frame.js";

const NARROWEST_BAND = 1e-9;

export const loads = component({
  table: "loads",
  noun: "load",
  about: "Firm load, which is served before any unit.",
  columns: {
    id: ID,
    node: column(name, "Where it draws."),
    demand: column(nonNegative, "Multiplied by the profile. At least 0.", "gas/h"),
    profile: column(profileName, "A column of `gas/profiles.csv`."),
    price: column(orElse(number(), 0), "What it pays. It counts only towards gas income.", "$/gas"),
    privacy_band: column(
      optional(orElse(nonNegative, 0, "none")),
      "The width of its [privacy bands](privacy-bands.md). The GNO's messages show only which band it lies in. 0 is none.",
      "gas/h",
    ),
  },
  changes: {
    columns: { demand: "higher", price: "lower" },
    outage: { fields: { demand: 0 }, means: "It draws nothing." },
  },
  read(table, { tables, profiles }): GasLoad[] {
    checkReferences(table, "node", tables.nodes);
    return table.rows.map((row) => {
      const { privacy_band: privacyBand, ...load } = row.values;
      if (privacyBand > 0 && privacyBand < NARROWEST_BAND)
        row.report(
          "privacy_band",
          `A band of ${privacyBand} hides nothing.`,
          `Write at least ${NARROWEST_BAND}, or leave the cell empty.`,
        );
      return {
        ...load,
        profile: profiles.nonNegative(row, "profile"),
        ...(privacyBand > 0 && { privacyBand }),
      };
    });
  },
  results: {
    columns: ["demand", "served"],
    cells: ({ flow, shortfalls, period: { demand } }: Meter & { shortfalls: Variable[] }, index) => ({
      demand: demand[index],
      served: demand[index] - Math.max(0, flow(shortfalls[index])),
    }),
  },
});

/** Firm loads. Returns each one's shortfall, which only an elastic load may have. */
export function addFirmLoads({ model, period, inject }: Frame, elastic: boolean): Variable[] {
  return period.gas.loads.map(({ node }, load) => {
    const demand = period.demand[load] / period.flowScale;
    const shortfall = model.variable({ max: elastic ? Math.max(0, demand) : 0 });
    inject(node, minus(shortfall, demand));
    return shortfall;
  });
}
