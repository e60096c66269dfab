import type { Solution } from "../../../../lib/solver/solution.js";
import type { GasNetwork } from "../network/network.js";

const MOST_NAMED = 6;

/** A limit counts when its dual is at least this share of the largest. */
const WEIGHTY = 1e-3;

/** The limits that hold a nearest flow back, by the size of their duals. */
export function conflictingLimits({ limits }: Pick<GasNetwork, "limits">, solution: Solution): string[] {
  const binding = limits
    .flatMap(({ on, lower, upper }) => {
      const dual = "row" in on ? solution.dual(on) : solution.reducedCost(on);
      const name = dual > 0 ? lower : upper;
      return name === undefined ? [] : [{ name, weight: Math.abs(dual) }];
    })
    .sort((a, b) => b.weight - a.weight);
  const weighty = binding.filter(({ weight }) => weight > WEIGHTY * Math.max(1, binding[0].weight));
  return [...new Set(weighty.map(({ name }) => name))].slice(0, MOST_NAMED);
}
