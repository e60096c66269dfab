import { clamp, total } from "../../../../lib/numbers.js";
import type { GasPlan, SpanningLimit } from "../../../../lib/run/coupling.js";
import { sum, times } from "../../../../lib/solver/expression.js";
import { Model } from "../../../../lib/solver/model.js";
import { solve } from "../../../../lib/solver/solver.js";
import { gasAt } from "../period.js";
import { nearestPlan, scalingDown } from "./cuts.js";
import type { HorizonProblem } from "./problem.js";

/** Probing stops after this many plans, or once this many in a row were deliverable. */
const PROBES = { most: 24, least: 4, passes: 4 };
/** A horizon with more rows than this gets far fewer probes: each takes longer, and finds less of its many limits. */
const ROWS_FOR_ALL_PROBES = 2500;
/** A probe moves each coupling by up to this share of its limit, and raises a period's total by up to this share. */
const REACH = { coupling: 0.4, period: 0.05 };
/** With no plan to go by, each period's total lies between these shares of the limits. */
const GUESS = { least: 0.4, most: 0.8 };
/** How much more than the least a probe may like a coupling's gas, or a period's. */
const TASTE = { coupling: 0.6, period: 0.3 };

/** Tests the corners at which a network is most apt to fail: all or none of the units, with all or no injections. */
export function probeCorners(problem: HorizonProblem, limits: GasPlan, cuts: SpanningLimit[]): void {
  const injects = problem.draws.some(({ direction }) => direction < 0);
  for (const [units, injections] of injects
    ? [
        [1, 0],
        [0, 1],
        [0, 0],
      ]
    : [
        [1, 0],
        [0, 0],
      ]) {
    const corner = problem.planOf(
      ({ unit, t, direction }) => (direction > 0 ? units : injections) * limits[unit][t],
    );
    const { cut } = nearestPlan(problem, corner);
    if (cut) cuts.push(cut);
  }
}

/**
 * Plays the ENO: tests plans that the cuts so far allow, each with other preferences among the couplings and periods,
 * and cuts off those that fail. They lie `near` a plan, if there is one.
 */
export function probePlans(
  problem: HorizonProblem,
  limits: GasPlan,
  cuts: SpanningLimit[],
  near?: GasPlan,
): void {
  const first = cuts.length;
  const share = ROWS_FOR_ALL_PROBES / problem.model.rows.lower.length;
  const most = clamp(Math.floor(share ** 2 * PROBES.most), PROBES.least, PROBES.most);
  const scaledPlan = scalingDown(problem);
  for (let probe = 0, passes = 0; probe < most && passes < PROBES.passes; probe++) {
    const plan = preferredPlan(limits, cuts, first + probe, near);
    if (!plan) return;
    // One blended cut in four stands for the many limits that single cuts would take too long to reach.
    const { cut } = probe % 4 === 3 ? nearestPlan(problem, plan, true) : scaledPlan(plan);
    if (cut) cuts.push(cut);
    passes = cut ? 0 : passes + 1;
  }
}

/** A number from 0 to 1 that looks random, and is the same for the same places. */
function scatter(probe: number, place: number): number {
  return ((probe + 1) * Math.sqrt(2 + 3 * place) * (place + Math.PI)) % 1;
}

function preferredPlan(
  limits: GasPlan,
  cuts: SpanningLimit[],
  probe: number,
  near?: GasPlan,
): GasPlan | undefined {
  const model = new Model();
  const centre = near ?? limits;
  const gas = centre.map((row, unit) =>
    row.map((asked, t) => {
      const reach = (near ? REACH.coupling : 1) * limits[unit][t];
      return model.variable({
        min: Math.max(0, asked - reach),
        max: Math.min(limits[unit][t], asked + reach),
      });
    }),
  );
  const [couplings, periods] = [centre.length, centre[0].length];
  const guess = GUESS.least + (GUESS.most - GUESS.least) * scatter(probe, couplings + periods);
  for (const t of centre[0].keys()) {
    const together = sum(gas.map((row) => row[t]));
    model.atMost(together, (near ? 1 + REACH.period : guess) * total(gasAt(centre, t)));
    model.addCost(times(-1 - TASTE.period * scatter(probe, couplings + t), together));
  }
  for (const [unit, row] of gas.entries())
    model.addCost(times(-TASTE.coupling * scatter(probe, unit), sum(row)));
  for (const { terms, bound } of cuts) {
    model.atMost(sum(terms.map(({ t, unit, weight }) => times(weight, gas[unit][t]))), bound);
  }
  const solution = solve(model);
  return solution && gas.map((row) => row.map((each) => solution.value(each)));
}
