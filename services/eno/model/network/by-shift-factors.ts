import { total } from "../../../../lib/numbers.js";
import { type Expression, sum, times } from "../../../../lib/solver/expression.js";
import type { Constraint, Model } from "../../../../lib/solver/model.js";
import type { Solution } from "../../../../lib/solver/solution.js";
import { flowRange } from "./grid.js";
import type { PowerFlow } from "./power-flow.js";
import type { GridNetwork, WeightedLines } from "./types.js";

/** MW. */
const NOISE = 1e-7;

/** Eq. 22-26 with no angles: a balance for each island, and a row for a line only once a solution loads it. */
export function addNetworkByShiftFactors(
  model: Model,
  powerFlow: PowerFlow,
  injections: Expression[],
): GridNetwork {
  const { branches, referenceOf } = powerFlow.grid;
  const islands = referenceOf.map((): Expression[] => []);
  for (const [bus, reference] of referenceOf.entries()) islands[reference].push(injections[bus]);
  const balances = islands.map((island) => (island.length > 0 ? model.equal(sum(island), 0) : undefined));
  const limits = new Map<number, Constraint>();
  const sums: { row: Constraint; factors: number[] }[] = [];
  const flows = (solution: Solution) =>
    powerFlow.flows(injections.map((injection) => solution.value(injection)));

  function refine(solution: Solution, loading: number): boolean {
    const nearly = (most: number) => Math.min(most, loading * most);
    let broken = false;
    for (const [line, flow] of flows(solution).entries()) {
      const { min, max } = flowRange(branches[line]);
      if (limits.has(line) || (flow >= -nearly(-min) - NOISE && flow <= nearly(max) + NOISE)) continue;
      const shares = powerFlow.shiftFactors(line).map((factor, bus) => times(factor, injections[bus]));
      limits.set(line, model.between(min, sum(shares, powerFlow.loopFlows[line]), max));
      broken ||= flow < min - NOISE || flow > max + NOISE;
    }
    return broken;
  }

  function limitSum(lines: WeightedLines, limit: number): void {
    const factors = powerFlow.shiftFactorsOfSum(lines);
    const shares = factors.map((factor, bus) => times(factor, injections[bus]));
    const loopFlow = total(lines.map(([line, weight]) => weight * powerFlow.loopFlows[line]));
    sums.push({ row: model.between(-limit, sum(shares, loopFlow), limit), factors });
  }

  function prices(solution: Solution): number[] {
    const single = [...limits].map(([line, row]) => ({ row, factors: powerFlow.shiftFactors(line) }));
    const congested = [...single, ...sums].filter(({ row }) => solution.dual(row));
    return referenceOf.map((reference, bus) => {
      const rents = congested.map(({ row, factors }) => solution.dual(row) * factors[bus]);
      return solution.dual(balances[reference] as Constraint) + total(rents);
    });
  }

  return { refine, limitSum, flows, prices };
}
