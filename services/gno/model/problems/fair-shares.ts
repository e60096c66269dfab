import { type Expression, times } from "../../../../lib/solver/expression.js";
import type { FlowAnswer } from "../solvers/sequential-lp.js";
import { FEW_CHOICES } from "../solvers/switches.js";
import { NOISE, type PeriodProblem } from "./period-problem.js";

/** A reduced cost under this is a tie. */
const TIE = 1e-4;

/**
 * Among the answers that cost no more than `best`, finds the max-min fair one: raises the lowest share of a
 * request as far as it goes, leaves there the units that hold it down, and repeats with the others. Only the
 * units `among` take part.
 */
export function shareFairly(
  problem: PeriodProblem,
  cost: Expression,
  best: FlowAnswer,
  among = problem.units,
): FlowAnswer {
  const { model, units, search } = problem;
  const { solution } = best;
  let open = among.filter(
    ({ request, taken }) => request > NOISE && Math.abs(solution.reducedCost(taken)) < TIE,
  );
  const allFull = open.every(({ request, taken }) => solution.value(taken) >= request - NOISE);
  if (open.length < 2 || allFull || !best.exact) return best;

  search.holdShapingPipes(best);
  model.atMost(cost, solution.value(cost));
  for (const unit of units) if (!open.includes(unit)) model.fix(unit.taken, solution.value(unit.taken));
  const keepSwitches = problem.network.choices.length > FEW_CHOICES;
  let answer = best;
  while (open.length > 1) {
    const level = model.variable({ max: 1 });
    const rows = open.map(({ taken, request }) => model.atLeast(taken, times(request, level)));
    const raised = search.minimise(times(-1, level), { floor: -1, keepSwitches });
    if (!raised?.exact) break;
    answer = raised;
    model.fix(level, raised.solution.value(level));
    const others = open.filter(({ request }, i) => raised.solution.dual(rows[i]) * request < TIE);
    if (others.length === open.length) break;
    open = others;
  }
  return answer;
}
