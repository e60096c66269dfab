import { column, name, nonNegative, number } from "../../../lib/tables/fields.js";
import { quote } from "../../../lib/tables/names.js";
import type { Row, Values } from "../../../lib/tables/table.js";
import type { Curve, Unit } from "../case/types.js";

export const wholeHours = number({ min: 0, whole: true });

export const CURVES = {
  table: "curves" as const,
  about:
    "Points of a convex piecewise-linear curve. The end segments extend beyond the points. A unit with `p_min = p_max` needs only one.",
  columns: {
    unit: column(name, "A unit whose `a`, `b` and `c` are empty."),
    output: column(number(), "Where the point lies.", "MW"),
    value: column(number(), "What the unit burns or costs there.", "gas/h or $/h"),
  },
};

export const STARTUP_COSTS = {
  table: "startup_costs" as const,
  columns: {
    unit: column(name, "A unit whose `startup_cost` is empty."),
    hours_off: column(
      wholeHours,
      "A start pays the last row that its time off has reached, or else the first.",
      "h",
    ),
    cost: column(nonNegative, "Does not fall as `hours_off` rises.", "$"),
  },
};

type Point = Row<Values<typeof CURVES.columns>>;
type Step = Row<Values<typeof STARTUP_COSTS.columns>>;
type CurveRow = Row<
  { id: string; p_min: number; p_max: number } & Record<"a" | "b" | "c", number | undefined>
>;
type StartupRow = Row<{ id: string; startup_cost: number | undefined }>;

/** Published curves are rounded, so a straight stretch may dip by this share of its values. */
const ROUNDING = 1e-6;

/** A unit's curve: from its own `a`, `b` and `c`, or from its `rows` of `curves.csv`. */
export function curveOf(unit: CurveRow, rows: Point[]): Curve {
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

function checkConvex(rows: Point[]): void {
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
export function startupCostsOf(unit: StartupRow, rows: Step[]): Unit["startupCosts"] {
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
