import type { SpanningLimit } from "../../../../lib/run/coupling.js";
import { type Expression, sum, times, type Variable } from "../../../../lib/solver/expression.js";
import { effortFor } from "../effort.js";
import type { PowerProblem } from "../problem.js";
import { RunningCurve } from "./running-curve.js";

/**
 * Under `reserveNeedsGas`, each shared limit still holds whichever units' reserve is called: a positive weight takes
 * the gas at output plus reserve. `overruns` are those of `addSharedLimits`. Returns the gas by which these rows may be
 * missed beyond that, which is held at 0 until a caller frees it.
 */
export function addReserveGasLimits(
  problem: PowerProblem,
  limits: SpanningLimit[],
  overruns: Variable[] = [],
): Variable | undefined {
  const { model, day, gas } = problem;
  if (!day.power.reserveNeedsGas || limits.length === 0) return undefined;
  const curveError = effortFor(day).firstGap / 2;
  const called = gas.map((): Expression[] => []);
  const unfuelled = model.variable({ max: 0 });
  for (const [index, { terms, bound }] of limits.entries()) {
    const scale = terms.reduce((most, { weight }) => Math.max(most, Math.abs(weight)), 0) || 1;
    const taken = terms.map(({ t, unit, weight }) => {
      if (weight <= 0) return times(weight / scale, gas[unit][t]);
      called[unit][t] ??= addCalledGas(problem, unit, t, curveError);
      return times(weight / scale, called[unit][t]);
    });
    model.atMost(sum(taken), sum(bound / scale, overruns[index] ?? 0, unfuelled));
  }
  return unfuelled;
}

/** The most gas that a unit of the contract burns in a period, with or without its reserve. */
function addCalledGas(
  { model, day, units, gas, reserveCurves }: PowerProblem,
  coupling: number,
  t: number,
  curveError: number,
): Expression {
  const variables = units.find(({ unit }) => unit.id === day.power.contract.units[coupling]?.id);
  const held = variables?.reserve[t];
  if (!variables || !held) return gas[coupling][t];
  const raised = (periods: Expression[]) => periods.with(t, sum(periods[t], held));
  const full = { ...variables, above: raised(variables.above), output: raised(variables.output) };
  const curve = new RunningCurve(model, full, t, curveError);
  reserveCurves.push(curve);
  const most = model.variable({ min: -Infinity });
  model.atLeast(most, curve.value);
  model.atLeast(most, gas[coupling][t]);
  return most;
}
