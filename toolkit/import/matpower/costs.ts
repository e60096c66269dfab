import { refuse } from "../../../lib/errors.js";
import { range } from "../../../lib/numbers.js";
import type { DraftHalf } from "../draft.js";
import type { Field } from "../matlab/script.js";
import { Entry, type Struct } from "../matlab/struct.js";
import type { Notes } from "../notes.js";
import { addCurve, lowerHull, type UnitCost } from "../power/curves.js";

const COLUMNS = ["model", "startup", "shutdown", "n"];
const PIECEWISE = 1;
const POLYNOMIAL = 2;

/** A dent in a curve, relative to its largest cost, that the rounding of its points can explain. */
const ROUNDING = 1e-4;

/** Each generator's row of `gencost`. Rows may differ in length, as each states its own. */
export function costRows(mpc: Struct, generators: number, notes: Notes): (Entry | undefined)[] {
  const field = mpc.field("gencost");
  if (!field?.rows.length) {
    notes.warn("There is no gencost, so generation costs nothing. Enter the costs in power/units.csv.");
    return [];
  }
  if (field.rows.length === 2 * generators) notes.ignored("The costs of reactive power.");
  else if (field.rows.length !== generators) {
    refuse(
      { file: mpc.file, row: field.line },
      `gencost has ${field.rows.length} rows for ${generators} generators.`,
      "Give each generator one row.",
    );
  }
  return costEntries(mpc, field);
}

/** The rows of `gencost` or `dclinecost`. */
export function costEntries(mpc: Struct, field: Field): Entry[] {
  return field.rows.map(
    ({ line, values }) =>
      new Entry(
        { file: mpc.file, row: line },
        new Map(values.map((value, i) => [COLUMNS[i] ?? `${i + 1}`, value])),
      ),
  );
}

export function addCost(
  half: DraftHalf,
  row: Entry | undefined,
  unit: { id: string; max: number },
  notes: Notes,
): UnitCost {
  if (!row) return { cells: { a: 0, b: 0, c: 0 }, marginal: 0 };
  const { piecewise, values } = costTerms(row, unit.id, notes);
  return piecewise ? addPiecewise(half, row, unit.id, values, notes) : polynomial(row, values, unit.max);
}

/** A row's coefficients, the highest first, or its points as `x₁, y₁, x₂, y₂` and so on. */
export function costTerms(row: Entry, id: string, notes: Notes): { piecewise: boolean; values: number[] } {
  const piecewise = row.oneOf("model", [PIECEWISE, POLYNOMIAL]) === PIECEWISE;
  const n = row.number("n");
  const count = piecewise ? 2 * n : n;
  const given = row.values.size - COLUMNS.length;
  if (!Number.isInteger(n) || n < (piecewise ? 1 : 0) || count > given) {
    row.refuse(
      "n",
      `n is ${n}, and ${given} values follow it.`,
      "Give the number of coefficients or points.",
    );
  }
  const values = range(given).map((i) => row.number(`${COLUMNS.length + i + 1}`));
  if (values.splice(count).some((padding) => padding !== 0)) {
    notes.ignored("Values of a cost beyond the n that its row announces, as in MATPOWER.", id);
  }
  return { piecewise, values };
}

function polynomial(row: Entry, highestFirst: number[], maxOutput: number): UnitCost {
  const [a = 0, b = 0, c = 0, ...higher] = highestFirst.toReversed();
  if (c < 0 || higher.some((coefficient) => coefficient !== 0)) {
    refuse(
      row.at,
      c < 0 ? "This cost is concave." : "This cost is of a degree above 2.",
      "Replace it with a convex quadratic or piecewise-linear cost.",
    );
  }
  return { cells: { a, b, c }, marginal: b + 2 * c * maxOutput };
}

function addPiecewise(half: DraftHalf, row: Entry, unit: string, values: number[], notes: Notes): UnitCost {
  const points = range(values.length / 2)
    .map((i) => ({ output: values[2 * i], value: values[2 * i + 1] }))
    .filter(({ output, value }, i) => output !== values[2 * i - 2] || value !== values[2 * i - 1]);
  if (points.some(({ output }, i) => i > 0 && output <= points[i - 1].output)) {
    refuse(row.at, "The outputs of this cost's points do not rise.", "List the points by rising output.");
  }
  const { hull, excess } = lowerHull(points);
  const largest = points.reduce((most, { value }) => Math.max(most, Math.abs(value)), 0);
  if (excess > ROUNDING * largest) {
    refuse(
      row.at,
      "This piecewise cost is not convex.",
      "Make each segment at least as steep as the one before.",
    );
  }
  if (excess > 1e-12 * largest)
    notes.ignored("Cost points that rounding has lifted off a convex curve.", unit);
  return addCurve(half, row.at, unit, hull);
}
