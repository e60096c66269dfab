import { type Expression, minus, sum, times } from "../../../../lib/solver/expression.js";
import type { Model } from "../../../../lib/solver/model.js";
import type { Solution } from "../../../../lib/solver/solution.js";
import type { PowerCase } from "../../case/types.js";
import type { Forecast } from "../forecast.js";

export interface Network {
  refine(solution: Solution): boolean;
  flows(solution: Solution): number[];
  prices(solution: Solution): number[];
}

/** Eq. 22-26 for one period. `injections` is each bus's generation less its served demand. */
export function addNetwork(
  model: Model,
  power: PowerCase,
  { busIndex }: Forecast,
  injections: Expression[],
): Network {
  const angles = power.buses.map((_, bus) => model.variable(bus === 0 ? { max: 0 } : { min: -Infinity }));
  const net = injections.map((injection) => [injection]);
  const flows = power.lines.map((line) => {
    const flow = model.variable({ min: -line.limit, max: line.limit });
    const [from, to] = [busIndex(line.from), busIndex(line.to)];
    const shift = (power.baseMva * line.phaseShift * Math.PI) / 180;
    model.equal(sum(times(line.reactance, flow), shift), minus(angles[from], angles[to]));
    net[from].push(times(-1, flow));
    net[to].push(flow);
    return flow;
  });
  const balances = net.map((parts) => model.equal(sum(parts), 0));
  return {
    refine: () => false,
    flows: (solution) => flows.map((flow) => solution.value(flow)),
    prices: (solution) => balances.map((balance) => solution.dual(balance)),
  };
}
