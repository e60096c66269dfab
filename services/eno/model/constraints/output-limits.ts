import { type Expression, minus, sum, times } from "../../../../lib/solver/expression.js";
import type { Model } from "../../../../lib/solver/model.js";
import { unitAt } from "../unit-changes.js";
import { reserveCeiling, steadyRun, type UnitVariables } from "../unit-variables.js";

/** What a start in `t`, `t - 1`, ... takes from `top` in `t`, while the unit is still climbing. */
function climbing(variables: UnitVariables, t: number, top: number): Expression[] {
  const [{ start }, unit] = [variables, unitAt(variables, t)];
  const losses: Expression[] = [];
  for (let s = t, reach = unit.startupLimit; s >= 0 && reach < top; s--, reach += unit.rampUp) {
    losses.push(times(top - reach, start[s]));
  }
  return losses;
}

/** The same for a stop in `t + 1`, `t + 2`, ... A trip needs no descent. */
function descending(variables: UnitVariables, t: number, top: number): Expression[] {
  const [{ stop, available }, unit] = [variables, unitAt(variables, t)];
  const losses: Expression[] = [];
  for (
    let s = t + 1, reach = unit.shutdownLimit;
    s < stop.length && reach < top;
    s++, reach += unit.rampDown
  ) {
    if (available[s].tripped) break;
    losses.push(times(top - reach, stop[s]));
  }
  return losses;
}

/** Keeps `used` under `top`. Losses share a row as long as the minimum up time lets only one of them occur. */
function addCeiling(
  model: Model,
  variables: UnitVariables,
  t: number,
  used: Expression,
  top: number,
  descent: Expression[],
): void {
  const run = steadyRun(variables);
  const climb = climbing(variables, t, top);
  const room = times(top - unitAt(variables, t).minOutput, variables.on[t]);
  const stops = descent.slice(0, climb.length > 0 ? Math.floor(run / 2) : run);
  model.atMost(used, minus(room, sum(climb.slice(0, run - stops.length), stops)));
  if (stops.length === 0 && descent.length > 0) model.atMost(used, minus(room, descent[0]));
}

/** Eq. 10 and 21, with the start-up and shut-down limits of eq. 12 and 13. Reserve needs room too. */
export function addOutputLimits(model: Model, variables: UnitVariables): void {
  const { available, on, above, reserve } = variables;
  for (const [t, { floor, ceiling }] of available.entries()) {
    const unit = unitAt(variables, t);
    if (floor > unit.minOutput) model.atLeast(above[t], times(floor - unit.minOutput, on[t]));
    const descent = descending(variables, t, ceiling);
    const held = reserve[t];
    const top = reserveCeiling(variables, t);
    if (held) {
      const lastHour = descending(variables, t, top).slice(0, 1);
      addCeiling(model, variables, t, sum(above[t], held), top, lastHour);
    }
    const saysMore = ceiling < top || (descent.length > 1 && steadyRun(variables) > 3);
    if (!held || saysMore) addCeiling(model, variables, t, above[t], ceiling, descent);
  }
}
