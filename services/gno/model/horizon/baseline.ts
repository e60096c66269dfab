import { explainingNoAnswer, unlessNoAnswer } from "../../../../lib/errors.js";
import { sum, times } from "../../../../lib/solver/expression.js";
import { Model } from "../../../../lib/solver/model.js";
import { withSolver } from "../../../../lib/solver/solver.js";
import { NOISE, NUMERICAL_ADVICE, PRIORITY } from "../problems/period-problem.js";
import type { FlowState } from "../solvers/flow-state.js";
import type { GasDay } from "../types.js";
import type { PressureLimits } from "./network.js";
import { END_PRIORITY, FallsShort, HorizonProblem, type Shortfalls } from "./problem.js";
import { LP } from "./search.js";

/** The best that a horizon can do for firm load, and then for its end conditions, with the units idle. */
export interface Baseline extends Shortfalls {
  states: FlowState[];
  pressureLimits: PressureLimits;
}

const known = new WeakMap<GasDay, Baseline>();

/** Always starts cold, so that every problem of a day agrees on what comes before the units. */
export function baselineOf(day: GasDay): Baseline {
  const baseline = known.get(day) ?? lend(day, "inside", undefined, findBaseline);
  known.set(day, baseline);
  return baseline;
}

function findBaseline(problem: HorizonProblem): Baseline {
  const { network, extra, pressureLimits } = problem;
  problem.ask(problem.planOf(() => 0));
  problem.hold({});
  const firm = times(PRIORITY.firm, network.firmShortfall);
  // No unit is made to burn gas for an end condition, or for firm load that is short all the same.
  const forced = times(2 * PRIORITY.firm, extra);
  let served = problem.minimise(firm, { floor: 0 });
  if ([network.firmShortfall, extra].every((each) => served.solution.value(each) > NOISE))
    served = problem.minimise(sum(firm, forced), { floor: 0 });
  const { firmShortfall } = problem.shortfallsOf(served);
  problem.hold({ firmShortfall });
  const ended = problem.minimise(sum(times(END_PRIORITY, network.endShortfall), forced), { floor: 0 });
  return { ...problem.shortfallsOf(ended), states: ended.states, pressureLimits };
}

/** Lends a horizon's problem. Where firm load or an end condition falls short, `use` runs again within the baseline. */
export function withHorizonProblem<T>(
  day: GasDay,
  { pressureLimits, start }: { pressureLimits: PressureLimits; start?: FlowState[] },
  use: (problem: HorizonProblem) => T,
): T {
  try {
    return lend(day, pressureLimits, start, use);
  } catch (error) {
    if (!(error instanceof FallsShort)) throw error;
  }
  const baseline = baselineOf(day);
  return lend(day, pressureLimits, start ?? baseline.states, (problem) => {
    problem.hold(baseline);
    return use(problem);
  });
}

/** If the solver fails, `use` runs again: from a cold start on the limits themselves, and then with soft ones. */
function lend<T>(
  day: GasDay,
  pressureLimits: PressureLimits,
  start: FlowState[] | undefined,
  use: (problem: HorizonProblem) => T,
): T {
  const attempt = (limits: PressureLimits, from?: FlowState[]) => {
    const model = new Model();
    return withSolver(
      model,
      (solver) => ({ result: use(new HorizonProblem(model, solver, day, limits, from)) }),
      LP,
    );
  };
  const { result } =
    unlessNoAnswer(() => attempt(pressureLimits, start)) ??
    unlessNoAnswer(() => attempt("exact")) ??
    explainingNoAnswer(`Day ${day.day}, gas side`, NUMERICAL_ADVICE, () => attempt("soft"));
  return result;
}
