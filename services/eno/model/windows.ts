import { type Branching, branchAndBound, WHOLE } from "../../../lib/solver/branch-and-bound.js";
import type { Variable } from "../../../lib/solver/expression.js";
import { labelsFrom, Part } from "../../../lib/solver/part.js";
import type { Solution } from "../../../lib/solver/solution.js";
import { withSolver } from "../../../lib/solver/solver.js";
import type { Relaxation } from "./neighbourhood.js";
import type { PowerProblem } from "./problem.js";

/** A pass cuts the day into windows of so many `hours`, the first of them shorter by the `shift`. */
interface Pass {
  hours: number;
  shift: number;
  /** Lets every unit change, and not only those on which the relaxation is in doubt. */
  allUnits?: boolean;
}

/** A price search leaves so few units in doubt that a better schedule mostly needs some of the others. */
export const PASSES = {
  afterDive: [
    { hours: 4, shift: 0 },
    { hours: 4, shift: 2 },
    { hours: 6, shift: 0 },
    { hours: 6, shift: 3 },
  ],
  afterPrices: [
    { hours: 4, shift: 0 },
    { hours: 12, shift: 0, allUnits: true },
    { hours: 12, shift: 6, allUnits: true },
  ],
} satisfies Record<string, Pass[]>;

/** A window of all units may hold this many decisions. A larger one's LPs would take minutes. */
const MOST_DECISIONS = 1500;
const LPS_PER_WINDOW = 30;
/** From the second on, a pass must close this share of what is left to gain, or no other follows. */
const LEAST_PROGRESS = 0.2;

export interface WindowSearch {
  relaxed: Relaxation;
  passes: Pass[];
  /** The search ends at this cost. */
  goodEnough: number;
  negligible: number;
  outOfTime(): boolean;
}

/** Improves a schedule by deciding a few hours at a time again, with the rest of the day held. It proves nothing. */
export function improveByWindows(problem: PowerProblem, schedule: Solution, search: WindowSearch): Solution {
  const { periods, horizon } = problem.forecast;
  const periodOf = periodsOfVariables(problem);
  let best = schedule;
  for (const [pass, { hours, shift, allUnits }] of search.passes.entries()) {
    const before = best.objective;
    const [width, first] = [hours, -shift].map((each) => Math.round(each / horizon.periodHours));
    const everyUnit = allUnits && problem.units.length * width <= MOST_DECISIONS;
    for (let from = first; from < periods.length; from += width) {
      if (best.objective <= search.goodEnough || search.outOfTime()) return best;
      best = searchWindow(problem, best, search, { periodOf, from, to: from + width, everyUnit }) ?? best;
    }
    if (pass > 0 && before - best.objective < LEAST_PROGRESS * (best.objective - search.goodEnough)) break;
  }
  return best;
}

interface Window {
  /** Its first period, and the one after its last. */
  from: number;
  to: number;
  everyUnit?: boolean;
  periodOf(variable: Variable): number;
}

/** Outputs may also move in the period to either side. A unit keeps what the schedule and the relaxation agree on. */
function searchWindow(
  { model, units, networks }: PowerProblem,
  schedule: Solution,
  { relaxed, negligible, outOfTime }: WindowSearch,
  { periodOf, from, to, everyUnit }: Window,
): Solution | undefined {
  const near = (t: number) => t >= from - 1 && t <= to;
  const held = new Set<number>();
  for (const [unit, { on }] of units.entries()) {
    const shares = on.flatMap((each, t) => (near(t) ? [relaxed.shares[unit][t], schedule.value(each)] : []));
    const settled = !everyUnit && shares.every((share) => Math.abs(share - shares[1]) < WHOLE);
    for (const [t, { column }] of on.entries()) if (settled || t < from || t >= to) held.add(column);
  }
  const part = new Part(model, schedule, (each) => near(periodOf(each)) && !held.has(each.column));
  const branching: Branching = {
    cost: schedule.objective,
    tolerance: negligible,
    lps: LPS_PER_WINDOW,
    outOfTime,
    cutsOff(point) {
      const whole = part.inWhole(point);
      const broken = networks.filter((network, t) => near(t) && network.refine(whole, 1));
      part.catchUp();
      return broken.length > 0;
    },
  };
  const { best } = withSolver(part.model, (solver) => branchAndBound(part.model, solver, branching));
  return best && part.inWhole(best);
}

/** A variable that is not a unit's decision belongs to the period of those that it shares a row with. */
function periodsOfVariables({ model, units }: PowerProblem): (variable: Variable) => number {
  const decisions = units.flatMap(({ on, start, stop, above }) => [on, start, stop, above]);
  return labelsFrom(
    model,
    decisions.flatMap((periods) => periods.map((variable, t): [Variable, number] => [variable, t])),
  );
}
