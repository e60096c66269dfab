import { itemAt } from "../../../lib/case/changes.js";
import { checkReferences } from "../../../lib/case/checks.js";
import { times } from "../../../lib/solver/expression.js";
import { column, ID, name, nonNegative, number, optional, profileName } from "../../../lib/tables/fields.js";
import { profileAt } from "../../../lib/time/horizon.js";
import type { DispatchableLoad } from "../case/types.js";
import { tidy } from "../model/tidy.js";
import { device } from "./device.js";

export const dispatchableLoads = device({
  table: "dispatchable_loads",
  noun: "dispatchable load",
  optional: true,
  about:
    "A load that is served only while power costs less than its `value`. What it goes without is not load shed, and demand response leaves it alone.",
  columns: {
    id: ID,
    bus: column(name, "Where it draws."),
    demand: column(nonNegative, "The most that it draws. Multiplied by the profile.", "MW"),
    profile: column(optional(profileName), "A column of `power/profiles.csv`."),
    value: column(number(), "What each MWh served takes off the generation cost.", "$/MWh"),
  },
  changes: {
    columns: { demand: "lower", value: "lower" },
    outage: { fields: { demand: 0 }, means: "It draws nothing." },
  },
  read(table, { tables, profiles }): DispatchableLoad[] {
    checkReferences(table, "bus", tables.buses);
    return table.rows.map((row) => ({ ...row.values, profile: profiles.nonNegative(row, "profile") }));
  },
  results: { columns: ["served"] },
  /** `0 ≤ served ≤ demand · profile`. */
  add({ model, forecast: { periods, horizon } }, load) {
    const inForce = periods.map((t) => itemAt(load, horizon.elapsed + t));
    const served = inForce.map(({ demand, profile }, t) =>
      model.variable({ max: demand * profileAt(horizon, profile, t) }),
    );
    return {
      injection: served.map((power) => times(-1, power)),
      cost: served.map((power, t) => times(-inForce[t].value, power)),
      cells: (solution, t) => ({ served: tidy(solution.value(served[t])) }),
    };
  },
});
