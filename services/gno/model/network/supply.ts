import { type Expression, minus, times, type Variable } from "../../../../lib/solver/expression.js";
import type { Frame } from "./frame.js";

export interface WellVariables {
  output: Expression;
  /** How far the well runs under its minimum. */
  underrun: Variable;
}

/** Eq. 5. An elastic well may run under its minimum, so that a period with no answer has a nearest one. */
export function addWells({ model, period, inject, limits }: Frame, elastic: boolean): WellVariables[] {
  return period.gas.wells.map(({ id, node, minOutput, maxOutput }) => {
    const min = minOutput / period.flowScale;
    const within = model.variable({ min, max: maxOutput / period.flowScale });
    const underrun = model.variable({ max: elastic ? Math.max(0, min) : 0 });
    const output = minus(within, underrun);
    limits.push({
      on: within,
      lower: minOutput > 0 ? `well ${id} min ${minOutput}` : undefined,
      upper: `well ${id} max ${maxOutput}`,
    });
    inject(node, output);
    return { output, underrun };
  });
}

/** Firm loads. Returns each one's shortfall, which only an elastic load may have. */
export function addFirmLoads({ model, period, inject }: Frame, elastic: boolean): Variable[] {
  return period.gas.loads.map(({ node }, load) => {
    const demand = period.demand[load] / period.flowScale;
    const shortfall = model.variable({ max: elastic ? Math.max(0, demand) : 0 });
    inject(node, minus(shortfall, demand));
    return shortfall;
  });
}

/** The units' gas, given in the case's units. */
export function addOfftakes({ period, inject }: Frame, unitGas: readonly Expression[]): void {
  for (const [unit, { node }] of period.gas.offtakes.entries()) {
    inject(node, times(-1 / period.flowScale, unitGas[unit]));
  }
}
