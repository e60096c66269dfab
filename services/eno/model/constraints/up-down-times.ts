import { minus, sum } from "../../../../lib/solver/expression.js";
import type { Model } from "../../../../lib/solver/model.js";
import { shortestChosenRun, type UnitVariables } from "../unit-variables.js";

/** Eq. 14-17, as turn-on and turn-off rows. A run carried from the day before is in the bounds of `on`. */
export function addUpDownTimes(model: Model, variables: UnitVariables): void {
  const { unit, before, available, on, start, stop } = variables;
  const shortestRun = shortestChosenRun(variables);
  const shortestRest = Math.max(1, Math.ceil(unit.minDown));
  let lastTrip = 0;
  for (const t of on.keys()) {
    if (variables.changed && available[t].tripped && !available[t].on) lastTrip = t;
    const since = (hours: number) => Math.max(0, t + 1 - hours);
    const wasOn = t > 0 ? on[t - 1] : Number(before.hours > 0);
    model.equal(minus(start[t], stop[t]), minus(on[t], wasOn));
    model.atMost(sum(start.slice(Math.max(lastTrip, since(shortestRun)), t + 1)), on[t]);
    const stillResting = Number(before.hours < 0 && t - before.hours < unit.minDown);
    model.atMost(sum(stop.slice(since(shortestRest), t + 1), stillResting), minus(1, on[t]));
  }
}
