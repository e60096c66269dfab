import { component } from "../../../lib/case/component.js";
import { total } from "../../../lib/numbers.js";
import { type Expression, sum, times } from "../../../lib/solver/expression.js";
import type { Model } from "../../../lib/solver/model.js";
import { column, name, nonNegative, profileName } from "../../../lib/tables/fields.js";
import { firstFew } from "../../../lib/words.js";
import type { Reserve } from "../case/types.js";
import type { Forecast } from "../model/forecast.js";

/** MW. */
const NOTICEABLE = 1e-4;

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

/** The reserve that is `held` meets each period's requirement. Returns the shortfalls, which need a `shortfallCost`. */
export function addReserveRequirement(
  model: Model,
  { reserve }: Forecast,
  held: Expression[],
  shortfallCost?: number,
): Expression[] {
  return reserve.map((needed, t) => {
    if (needed <= 0) return 0;
    const shortfall = shortfallCost ? model.variable() : 0;
    model.atLeast(sum(held[t], shortfall), needed);
    model.addCost(times(shortfallCost ?? 0, shortfall));
    return shortfall;
  });
}

/** What a day's shortfalls of reserve cost, and a note that says so. `shortfalls` are MW, by period. */
export function priceShortfalls(
  shortfalls: number[],
  periodHours: number,
  shortfallCost = 0,
): { cost: number; notes: string[] } {
  const cost = shortfallCost * periodHours * total(shortfalls);
  const periods = shortfalls.flatMap((shortfall, t) => (shortfall > NOTICEABLE ? `${t + 1}` : []));
  if (periods.length === 0) return { cost, notes: [] };
  const most = Number(Math.max(...shortfalls).toPrecision(4));
  return {
    cost,
    notes: [
      `Reserve is up to ${most} MW short, in period ${firstFew(periods, ", ")}. That adds ${cost.toFixed(2)} to the generation cost.`,
    ],
  };
}
