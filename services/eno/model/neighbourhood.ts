import { WHOLE } from "../../../lib/solver/branch-and-bound.js";
import type { Variable } from "../../../lib/solver/expression.js";
import type { Solution } from "../../../lib/solver/solution.js";
import type { UnitVariables } from "./unit-variables.js";

/** `[unit][t]`: how far the unit is on, from 0 to 1. */
export type Shares = number[][];

/** A day solved with units that may be partly on. */
export interface Relaxation {
  /** No schedule has a lower objective. */
  bound: number;
  shares: Shares;
  /** The output of each unit that follows one whole plan. Only a price search knows of plans. */
  outputs?: (number[] | undefined)[];
}

/** Variables, each with the value to hold it at. */
export type Settled = [Variable, number][];

export { WHOLE };

export function sharesOf(units: UnitVariables[], solution: Solution): Shares {
  return units.map(({ on }) => on.map((variable) => solution.value(variable)));
}

/** The `on` variables that every guide has wholly on, or wholly off, for `margin` periods to either side. */
export function settledDecisions(units: UnitVariables[], guides: Shares[], margin: number): Settled {
  return units.flatMap(({ on }, unit) =>
    on.flatMap((variable, t): Settled => {
      const around = guides.flatMap((guide) => guide[unit].slice(Math.max(0, t - margin), t + margin + 1));
      const value = Math.round(around[0]);
      return around.every((share) => Math.abs(share - value) < WHOLE) ? [[variable, value]] : [];
    }),
  );
}

export function settledOutputs(units: UnitVariables[], { shares, outputs = [] }: Relaxation): Settled {
  return outputs.flatMap((planned = [], index) => {
    const { unit, above } = units[index];
    return planned.map((output, t): Settled[number] => [
      above[t],
      shares[index][t] > WHOLE ? Math.max(0, output - unit.minOutput) : 0,
    ]);
  });
}
