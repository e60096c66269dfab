import { quote } from "../../../lib/tables/names.js";
import type { Row, Values } from "../../../lib/tables/table.js";
import type { POWER_COLUMNS } from "./columns.js";
import type { Curve, Unit } from "./types.js";

export type RowOf<Name extends keyof typeof POWER_COLUMNS> = Row<Values<(typeof POWER_COLUMNS)[Name]>>;

/** Published curves are rounded, so a straight stretch may dip by this share of its values. */
const ROUNDING = 1e-6;

/** A unit's curve: from its own `a`, `b` and `c`, or from its `rows` of `curves.csv`. */
export function curveOf(unit: RowOf<"units">, rows: RowOf<"curves">[]): Curve {
  const { id, a, b, c, p_min, p_max } = unit.values;
  const given = (["a", "b", "c"] as const).filter((column) => unit.values[column] !== undefined);
  if (rows.length === 0) {
    if (given.length === 0)
      unit.report(
        ["b", "a", "c"],
        `The unit ${quote(id)} has no curve.`,
        "Fill in a, b and c, or give its points in curves.csv.",
      );
    return { kind: "quadratic", a: a ?? 0, b: b ?? 0, c: c ?? 0 };
  }
  if (given.length > 0)
    unit.report(
      given,
      `The unit ${quote(id)} also has points in curves.csv.`,
      "Leave a, b and c empty, or remove the points.",
    );
  if (rows.length === 1) {
    if (p_min < p_max) rows[0].report("output", "One point makes no curve.", "Add a second point.");
    return { kind: "quadratic", a: rows[0].values.value, b: 0, c: 0 };
  }
  const sorted = rows.toSorted((one, other) => one.values.output - other.values.output);
  checkConvex(sorted);
  return { kind: "piecewise", points: sorted.map(({ values: { output, value } }) => ({ output, value })) };
}

function checkConvex(rows: RowOf<"curves">[]): void {
  for (const [index, row] of rows.entries()) {
    const [before, point, after] = [rows[index - 1]?.values, row.values, rows[index + 1]?.values];
    if (before?.output === point.output)
      row.report("output", `The unit has two points at ${point.output} MW.`, "Remove one of them.");
    else if (before && after && after.output > point.output) {
      const chord =
        before.value +
        ((after.value - before.value) * (point.output - before.output)) / (after.output - before.output);
      if (point.value - chord > ROUNDING * Math.abs(chord)) {
        row.report(
          ["value", "output"],
          `The curve is not convex: its slope falls at ${point.output} MW.`,
          `Lower this value to ${chord} or less.`,
        );
      }
    }
  }
}

/** A unit's start-up costs: its own `startup_cost`, or its `rows` of `startup_costs.csv`. */
export function startupCostsOf(unit: RowOf<"units">, rows: RowOf<"startup_costs">[]): Unit["startupCosts"] {
  const { id, startup_cost } = unit.values;
  if (rows.length === 0) return [{ hoursOff: 0, cost: startup_cost ?? 0 }];
  if (startup_cost !== undefined) {
    unit.report(
      "startup_cost",
      `The unit ${quote(id)} also has rows in startup_costs.csv.`,
      "Leave this cell empty, or remove those rows.",
    );
  }
  const sorted = rows.toSorted((one, other) => one.values.hours_off - other.values.hours_off);
  for (const [index, row] of sorted.slice(1).entries()) {
    const [before, { hours_off, cost }] = [sorted[index].values, row.values];
    if (hours_off === before.hours_off)
      row.report("hours_off", `The unit has two costs for ${hours_off} hours off.`, "Remove one of them.");
    else if (cost < before.cost)
      row.report(
        "cost",
        `A colder start costs less (${cost}) than a warmer one (${before.cost}).`,
        "Make the costs rise with hours_off.",
      );
  }
  return sorted.map(({ values }) => ({ hoursOff: values.hours_off, cost: values.cost }));
}
