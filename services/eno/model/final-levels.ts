import type { Solution } from "../../../lib/solver/solution.js";
import type { PowerProblem } from "./problem.js";

/** MWh. Room for the solver's rounding, between the least shortfall and the search for the least cost. */
const ROUNDING = 1e-6;

/**
 * Solves with the stores at their final levels. Where no schedule has that, it finds the least total shortfall, and
 * then solves within it, so that no cost ever buys a lower level. `solve` is told whether the levels are `eased`.
 */
export function meetingFinalLevels<Found extends { solution: Solution }>(
  { model, finalShortfall }: PowerProblem,
  solve: (eased: boolean) => Found | undefined,
): Found | undefined {
  if (finalShortfall) model.fix(finalShortfall, 0);
  const met = solve(false);
  if (met || !finalShortfall) return met;

  const cost = model.objective;
  model.bound(finalShortfall, 0, Infinity);
  model.minimise(finalShortfall);
  const nearest = solve(true);
  model.minimise(cost);
  if (!nearest) return undefined;
  model.bound(finalShortfall, 0, nearest.solution.value(finalShortfall) + ROUNDING);
  return solve(true);
}
