import { checkReferences } from "../../../lib/case/checks.js";
import { column, ID, name, nonNegative, optional, orElse, profileName } from "../../../lib/tables/fields.js";
import type { Renewable } from "../case/types.js";
import { tidy } from "../model/tidy.js";
import { device } from "./device.js";

export const renewables = device({
  table: "renewables",
  noun: "renewable",
  columns: {
    id: ID,
    bus: column(name, "Where it injects."),
    capacity: column(nonNegative, "Multiplied by each profile.", "MW"),
    profile: column(profileName, "The forecast, which is the greatest output."),
    min_profile: column(optional(orElse(name, "", "0")), "The least output."),
  },
  changes: {
    columns: { capacity: "lower" },
    outage: { fields: { capacity: 0 }, means: "It gives nothing." },
  },
  read(table, { tables, profiles }): Renewable[] {
    checkReferences(table, "bus", tables.buses);
    return table.rows.map((row) => {
      const { id, bus, capacity } = row.values;
      const [profile, minProfile] = [
        profiles.nonNegative(row, "profile"),
        profiles.nonNegative(row, "min_profile", 0),
      ];
      const t = minProfile.findIndex((least, hour) => least > 0 && least > profile[hour % profile.length]);
      if (t >= 0)
        row.report(
          ["min_profile", "profile"],
          `The minimum is above the forecast in period ${t + 1}.`,
          "Lower it in profiles.csv.",
        );
      return { id, bus, capacity, profile, minProfile };
    });
  },
  results: { columns: ["output"] },
  /** Eq. 11. */
  add({ model, forecast }, _, index) {
    const output = forecast.renewables[index].map((range) => model.variable(range));
    return { injection: output, cells: (solution, t) => ({ output: tidy(solution.value(output[t])) }) };
  },
});
