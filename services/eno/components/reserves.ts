import { component } from "../../../lib/case/component.js";
import type { Expression } from "../../../lib/solver/expression.js";
import type { Model } from "../../../lib/solver/model.js";
import { column, name, nonNegative, profileName } from "../../../lib/tables/fields.js";
import type { Reserve } from "../case/types.js";
import type { Forecast } from "../model/forecast.js";

export const reserves = component({
  table: "reserves",
  noun: "reserve",
  columns: {
    id: column(name, "The rows add up to one spinning reserve for the whole system."),
    requirement: column(nonNegative, "Multiplied by the profile.", "MW"),
    profile: column(profileName, "A column of `power/profiles.csv`."),
  },
  changes: { columns: { requirement: "higher" } },
  read: (table, { profiles }): Reserve[] =>
    table.rows.map((row) => ({ ...row.values, profile: profiles.nonNegative(row, "profile") })),
});

/** The reserve that is `held` meets each period's requirement. */
export function addReserveRequirement(model: Model, { reserve }: Forecast, held: Expression[]): void {
  for (const [t, needed] of reserve.entries()) if (needed > 0) model.atLeast(held[t], needed);
}
