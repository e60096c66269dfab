import type { Variable } from "../../../lib/solver/expression.js";
import type { Solution } from "../../../lib/solver/solution.js";
import type { UnitVariables } from "./unit-variables.js";

const WHOLE = 1e-6;

/** The `on` variables that every guide has wholly on, or wholly off, for `margin` periods to either side. */
export function settledPeriods(units: UnitVariables[], guides: Solution[], margin: number): Variable[] {
  return units.flatMap(({ on }) =>
    on.filter((_, t) => {
      const around = on.slice(Math.max(0, t - margin), t + margin + 1);
      const values = guides.flatMap((guide) => around.map((variable) => guide.value(variable)));
      return values.every((value) => value < WHOLE) || values.every((value) => value > 1 - WHOLE);
    }),
  );
}
