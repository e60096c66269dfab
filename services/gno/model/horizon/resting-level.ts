import { type Expression, minus, sum, times } from "../../../../lib/solver/expression.js";
import type { HorizonProblem } from "./problem.js";

/** Where in a pipe's range of pressures it should rest, from 0 at the lowest to 1 at the highest. */
const LEVEL = 0.5;
/** What missing that costs for each unit of gas, as a share of the dearest gas. */
const PULL = 0.01;

/**
 * On a cyclic day the GNO chooses what its pipes hold, and every later day must return to that. An empty network
 * has nothing to lend to a cold morning, and a full one cannot be filled again on a cold night. So this cost draws
 * each pipe towards the middle of its range.
 */
export function addRestingLevel({ model, day, network }: HorizonProblem): Expression {
  if (day.carried?.pipes) return 0;
  const last = network.networks[network.networks.length - 1];
  const { pressureScale } = last.period;
  const nodes = new Map(day.gas.nodes.map((node) => [node.id, node]));
  const resting = (id: string) => {
    const { minPressure = 0, maxPressure = Infinity } = nodes.get(id) ?? {};
    return minPressure + LEVEL * (Math.min(maxPressure, pressureScale) - minPressure);
  };
  const misses = day.gas.pipes.flatMap(({ from, to, linepack = 0, initialLinepack }, index) => {
    const stock = last.linepacks[index];
    if (!stock || initialLinepack !== undefined) return [];
    const [over, under] = [model.variable(), model.variable()];
    const aim = (linepack * (resting(from) + resting(to))) / 2 / network.amountScale;
    model.equal(stock.level, sum(aim, minus(over, under)));
    return [over, under];
  });
  return times(PULL, sum(misses));
}
