import { range } from "../../../../lib/numbers.js";
import { minus, sum, times } from "../../../../lib/solver/expression.js";
import type { GasPeriod } from "../period.js";
import type { FlowState } from "../solvers/flow-state.js";
import { shareFairly } from "./fair-shares.js";
import { firmFlow, fromStarts, minimiseFirmFirst } from "./firm-first.js";
import type { Allocation } from "./most-gas.js";
import { NOISE, PRIORITY, takenGas, withPeriodProblem } from "./period-problem.js";

/** Every corner of the limits is tested where there are at most this many, and otherwise a spread of as many. */
const MOST_CORNERS = 16;

/**
 * Adds to the units' `limits` the most that each injection can have, up to its request, whoever else burns or
 * injects. In a meshed network any of them can ease or hinder another, so corners of the limits are tested in turn.
 */
export function limitInjections(
  period: GasPeriod,
  limits: number[],
  requests: number[],
  start?: FlowState,
): Allocation {
  const first = period.gas.contract.units.length;
  const gas = limits.map((limit, row) => (row < first ? limit : requests[row]));
  const tested = new Set<string>();
  let state = start;
  for (const full of corners(first, gas.length)) {
    const corner = gas.map((limit, row) => (full(row) ? limit : 0));
    if (tested.has(corner.join()) || corner.slice(first).every((injected) => injected === 0)) continue;
    tested.add(corner.join());
    const raised = mostInjected(period, corner, state);
    for (const row of gas.keys()) if (full(row)) gas[row] = raised.gas[row];
    state = raised.state;
  }
  return { gas, state: state ?? firmFlow(period).state };
}

/** Which rows are at their limits. All the injections come first, with the units idle and full, so ties are shared. */
function corners(units: number, rows: number): ((row: number) => boolean)[] {
  const others = range(Math.min(2 ** rows, MOST_CORNERS)).map((k) =>
    2 ** rows <= MOST_CORNERS
      ? (row: number) => ((k >> row) & 1) === 1
      : (row: number) => ((k + 1) * Math.sqrt(2 + 3 * row) * (row + Math.PI)) % 1 < 0.5,
  );
  return [(row) => row >= units, () => true, ...others];
}

/** As much of the injections' gas as the network takes in while the units burn theirs. Ties are shared fairly. */
function mostInjected(period: GasPeriod, asked: number[], start?: FlowState): Allocation {
  const first = period.gas.contract.units.length;
  const attempt = (from?: FlowState) =>
    withPeriodProblem(period, asked, from, (problem) => {
      const { model, units, deviation } = problem;
      const injections = units.slice(first);
      for (const { taken } of injections) model.fix(taken, 0);
      const base = minimiseFirmFirst(problem, times(PRIORITY.request, deviation));
      const before = base.answer.solution;
      // Gas that the network forces on the units stays as it is, so an injection never adds to it.
      for (const { taken, extra } of units.slice(0, first)) {
        model.fix(taken, before.value(taken));
        model.bound(extra, 0, before.value(extra) + NOISE / 10);
      }
      for (const { taken, request } of injections) model.bound(taken, 0, request);

      const refused = sum(injections.map(({ request, taken }) => minus(request, taken)));
      const most = problem.minimise(refused, { floor: 0 });
      const answer = most.exact ? shareFairly(problem, refused, most, injections) : base.answer;
      const gas = takenGas(problem, answer, asked).map((each, row) => (row < first ? asked[row] : each));
      return { gas, state: answer.states[0], firmServed: base.firmServed };
    });
  return fromStarts(period, [start], attempt, ({ firmServed }) => firmServed);
}
