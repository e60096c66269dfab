import { type Expression, minus, sum, times } from "../../../../lib/solver/expression.js";
import type { Model } from "../../../../lib/solver/model.js";
import type { Solution } from "../../../../lib/solver/solution.js";
import { type SolveOptions, withSolver } from "../../../../lib/solver/solver.js";
import type { GasNetwork } from "../network/network.js";
import { ConePipe, solveInCones } from "./cone.js";
import { Switches } from "./switches.js";

/** The paper's φ in eq. 44, and its ϕ with the growth rate v and the cap. */
const DROP_COST = 0.01;
const PENALTY = { first: 0.02, growth: 5, most: 1e4 };
/** The paper's ξ_S and ξ_Z. */
const SETTLED = { slack: 1e-6, objective: 1e-5 };
const ITERATIONS = { most: 25, switching: 3 };
const CONES = { tolerance: 1e-7, rounds: 25 };

export interface ConeIteration {
  solution: Solution;
  /** The largest slack S of eq. 46, as a share of the highest squared pressure. */
  slack: number;
}

/**
 * The paper's Algorithm 1, on a model that holds one network. Returns each iteration, or none when the cone
 * relaxation is infeasible. Directions and switches are fixed once the first few leave no slack.
 */
export function sequentialCone(
  model: Model,
  network: GasNetwork,
  cost: Expression,
  start: "penalty" | "zero",
): ConeIteration[] {
  const cones = network.pipes.map((pipe) => new ConePipe(model, pipe));
  const switches = new Switches(model, [...network.choices, ...cones]);
  const slacks = cones.map(() => model.variable());

  return withSolver(model, (solver) => {
    const solve = (options?: SolveOptions) => solver.solve(options);
    const minimise = (objective: Expression, switching: boolean) => {
      model.minimise(objective);
      if (switching) switches.improve(solve);
      const solution = solveInCones(cones, solve, CONES);
      return solution ?? (switches.improve(solve) ? solveInCones(cones, solve, CONES) : undefined);
    };

    // Step 1, eq. 44.
    const drops = sum(cones.map(({ drop }) => drop));
    let last = start === "penalty" ? minimise(sum(cost, times(DROP_COST, drops)), true) : undefined;
    const iterations: ConeIteration[] = [];
    for (let penalty = PENALTY.first; iterations.length < ITERATIONS.most; ) {
      // Step 3, eq. 46.
      const concave = cones.map(({ pipe, drop }, p) => {
        const at = last?.value(pipe.flow) ?? 0;
        return model.atMost(
          drop,
          sum(times(pipe.resistance * at, minus(times(2, pipe.flow), at)), slacks[p]),
        );
      });
      const before = iterations.at(-1);
      const switching =
        iterations.length < ITERATIONS.switching || (before?.slack ?? 0) > 1e3 * SETTLED.slack;
      const solution = minimise(sum(cost, times(penalty, sum(slacks))), switching);
      if (!solution) break;
      for (const row of concave) model.drop(row);

      // Step 4.
      const slack = slacks.reduce((most, each) => Math.max(most, solution.value(each)), 0);
      const change = Math.abs(solution.objective - (before?.solution.objective ?? Infinity));
      iterations.push({ solution, slack });
      if (slack <= SETTLED.slack && change <= SETTLED.objective) break;
      penalty = Math.min(PENALTY.growth * penalty, PENALTY.most);
      last = solution;
    }
    return iterations;
  });
}
