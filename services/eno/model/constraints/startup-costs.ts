import { type Expression, sum, times } from "../../../../lib/solver/expression.js";
import type { Model } from "../../../../lib/solver/model.js";
import type { Unit } from "../../case/types.js";
import { type UnitRules, unitAt } from "../unit-changes.js";
import type { UnitVariables } from "../unit-variables.js";

export function startupCost({ startupCosts }: Unit, hoursOff: number): number {
  return (startupCosts.findLast((step) => step.hoursOff <= hoursOff) ?? startupCosts[0])?.cost ?? 0;
}

/** What a unit pays if period `t` is its first one off. */
export function shutdownCost(rules: UnitRules, t: number): number {
  return unitAt(rules, t).shutdownCost ?? 0;
}

export function addShutdownCosts(model: Model, variables: UnitVariables): void {
  for (const [t, stopped] of variables.stop.entries()) {
    const cost = shutdownCost(variables, t);
    if (cost > 0) model.addCost(times(cost, stopped));
  }
}

/** Eq. 20. Every start pays for a cold one, and gets a refund if it is matched with a recent stop. */
export function addStartupCosts(model: Model, variables: UnitVariables): void {
  const { unit, before, start, stop } = variables;
  const cold = startupCost(unit, Infinity);
  // Only a start that has one cost, and so no refund, can change it.
  model.addCost(sum(start.map((started, t) => times(startupCost(unitAt(variables, t), Infinity), started))));
  const stops: { at: number; happened: Expression }[] = stop.map((happened, at) => ({ at, happened }));
  if (before.hours < 0) stops.push({ at: before.hours, happened: 1 });
  const matchesOfStart = start.map((): Expression[] => []);
  for (const { at, happened } of stops) {
    const matches: Expression[] = [];
    for (let t = Math.max(0, Math.ceil(at + Math.max(1, unit.minDown))); t < start.length; t++) {
      const refund = cold - startupCost(unit, t - at);
      if (refund <= 0) break;
      const match = model.variable({ max: 1 });
      model.addCost(times(-refund, match));
      matches.push(match);
      matchesOfStart[t].push(match);
    }
    if (matches.length > 0) model.atMost(sum(matches), happened);
  }
  for (const [t, matches] of matchesOfStart.entries()) {
    if (matches.length > 0) model.atMost(sum(matches), start[t]);
  }
}
