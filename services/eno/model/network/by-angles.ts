import { type Expression, minus, sum, times } from "../../../../lib/solver/expression.js";
import type { Model } from "../../../../lib/solver/model.js";
import { flowRange } from "./grid.js";
import type { Grid, GridNetwork } from "./types.js";

/** Eq. 22-26 as written, which suits any grid. `injections` is each bus's generation less its served demand. */
export function addNetworkByAngles(
  model: Model,
  { branches, referenceOf }: Grid,
  injections: Expression[],
): GridNetwork {
  const angles = referenceOf.map((reference, bus) =>
    bus === reference ? 0 : model.variable({ min: -Infinity }),
  );
  const net = injections.map((injection) => [injection]);
  const flows = branches.map((branch) => {
    const { from, to, reactance, shift } = branch;
    const flow = model.variable(flowRange(branch));
    // The row is in MW where it can be, so that the solver's tolerance does not grow as reactance shrinks.
    const scale = 1 / (reactance || 1);
    model.equal(times(scale * reactance, flow), times(scale, minus(angles[from], sum(angles[to], shift))));
    net[from].push(times(-1, flow));
    net[to].push(flow);
    return flow;
  });
  const balances = net.map((parts) => model.equal(sum(parts), 0));
  return {
    refine: () => false,
    limitSum(lines, limit) {
      model.between(-limit, sum(lines.map(([line, weight]) => times(weight, flows[line]))), limit);
    },
    flows: (solution) => flows.map((flow) => solution.value(flow)),
    prices: (solution) => balances.map((balance) => solution.dual(balance)),
  };
}
