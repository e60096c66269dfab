import { unlessNoAnswer } from "../../../../lib/errors.js";
import type { RunSettings } from "../../../../lib/run/settings.js";
import { sum, times } from "../../../../lib/solver/expression.js";
import { type FlowState, flowState } from "../solvers/flow-state.js";
import { type ConeIteration, sequentialCone } from "../solvers/sequential-cone.js";
import type { Goal } from "./goal.js";
import { PRIORITY } from "./period-problem.js";

export function coneIterations({ model, network, cost }: Goal, { scpStart }: RunSettings): ConeIteration[] {
  return sequentialCone(model, network, sum(cost, times(PRIORITY.firm, network.firmShortfall)), scpStart);
}

/** Algorithm 1's flow, when the settings ask for it. LP steps from there settle ties, prices and the last digits. */
export function coneStart(settings: RunSettings, goalOf: () => Goal): FlowState | undefined {
  if (settings.gasSolver !== "scp") return undefined;
  const goal = goalOf();
  const last = unlessNoAnswer(() => coneIterations(goal, settings))?.at(-1);
  return last && flowState(goal.network, last.solution);
}
