import { couplingsOf } from "../../lib/case/couplings.js";
import { ClaimedBounds } from "../../lib/solver/claimed-bounds.js";
import { type Expression, times } from "../../lib/solver/expression.js";
import { Model } from "../../lib/solver/model.js";
import type { Solution } from "../../lib/solver/solution.js";
import { type Solver, withSolver } from "../../lib/solver/solver.js";
import { type Commitment, solveCommitment } from "../../services/eno/model/commitment.js";
import { solveDispatch, solveRelaxed } from "../../services/eno/model/dispatch.js";
import { effortFor } from "../../services/eno/model/effort.js";
import { addPowerProblem, type PowerProblem } from "../../services/eno/model/problem.js";
import { readSchedule } from "../../services/eno/model/read-schedule.js";
import { scheduleDay } from "../../services/eno/model/schedule.js";
import type { PowerDay } from "../../services/eno/model/types.js";
import { dispatchGas } from "../../services/gno/model/dispatch.js";
import { baselineOf } from "../../services/gno/model/horizon/baseline.js";
import { dearestSupply } from "../../services/gno/model/horizon/dispatch.js";
import { addHorizonNetwork } from "../../services/gno/model/horizon/network.js";
import { HorizonSearch, LP, type Solve } from "../../services/gno/model/horizon/search.js";
import type { FlowState } from "../../services/gno/model/solvers/flow-state.js";
import type { GasDay } from "../../services/gno/model/types.js";
import { commitmentsByCuts } from "./by-cuts.js";
import type { JointAttempt } from "./types.js";

const MOST_COMMITMENTS = 4;
/** With the gas network's rows in it, a search of the whole model is slow to branch. */
const STOPS = { tied: true, work: 8_000 };
/** How closely the units' curves are followed while the commitment is relaxed. */
const CURVE_ERROR = 1e-4;
/** The last step, which gives the prices, is too short to spoil Weymouth's equation. */
const LAST_STEP = 1e-4;

interface Candidate {
  solution: Solution;
  states: FlowState[];
  exact: boolean;
}

/**
 * Schedules both networks in one model, where gas is held from period to period. Commitments are searched with
 * Weymouth's equation as cuts or tangents, and each is then dispatched on the equation itself. The gap is proven
 * against the model of the last search.
 */
export function solveJointHorizon(gasDay: GasDay, powerDay: PowerDay): JointAttempt {
  const model = new Model();
  const countWells = powerDay.settings.objective === "system";
  const problem = addPowerProblem(model, powerDay, { gasBill: !countWells });
  const { best, gap, states } = withSolver(
    model,
    (solver) => new JointSearch(gasDay, problem, solver).run(),
    LP,
  );
  // With no point at all, the power side's own plan shows what the gas network cannot do.
  const schedule = best ? readSchedule(problem, { solution: best.solution, gap }) : scheduleDay(powerDay);
  const dispatch = dispatchGas(
    { ...gasDay, lastOffer: best?.exact },
    schedule.consumption,
    schedule.consumption,
    best?.states ?? states,
  );
  return {
    schedule,
    dispatch,
    converged: best?.exact !== false || !dispatch.feasible,
    found: dispatch.feasible,
  };
}

class JointSearch {
  private readonly search: HorizonSearch;
  private readonly money: Expression;
  private readonly scaled: Expression;
  private readonly states: FlowState[];
  /** What each LP of the search keeps to. With none, the commitment is relaxed. */
  private commitment?: Solution;

  constructor(
    private readonly day: GasDay,
    private readonly problem: PowerProblem,
    private readonly solver: Solver,
  ) {
    const { model, gas } = problem;
    const first = baselineOf(day);
    const network = addHorizonNetwork(model, day, (t) => gas.map((row) => row[t]), first.pressureLimits);
    model.bound(network.firmShortfall, 0, withRoom(first.firmShortfall));
    model.bound(network.endShortfall, 0, withRoom(first.endShortfall));
    if (day.settings.objective === "system") model.addCost(network.supplyCost);
    const dearest = Math.max(dearestSupply(day), ...couplingsOf(day.gas.contract).map(({ price }) => price));
    this.money = model.objective;
    this.scaled = times(1 / (dearest * network.flowScale), this.money);
    this.states = first.states;
    this.search = new HorizonSearch(model, network.networks, this.solve, first.states);
  }

  run(): { best?: Candidate; gap: number; states: FlowState[] } {
    const { search, problem, states } = this;
    let best: Candidate | undefined;
    let gap = Infinity;
    const nextCommitment = this.commitments(search.minimise(this.scaled, { rough: true })?.solution);
    for (let round = 0; round < MOST_COMMITMENTS; round++) {
      const commitment = nextCommitment();
      if (!commitment) break;
      const { model, finalShortfall } = problem;
      if (commitment.eased && finalShortfall)
        model.bound(finalShortfall, 0, commitment.solution.value(finalShortfall));
      const found = this.dispatch(commitment.solution);
      if (!found) break;
      if (!best || beats(found, best)) best = found;
      if (!best.exact) continue;
      gap = gapOf(best, commitment.bound);
      // Where the search foretold the true cost, another would lead to the same commitment.
      const error = Math.abs(found.solution.objective / commitment.solution.objective - 1);
      if (best !== found || (gap < Infinity && error <= 2 * effortFor(problem.day).gap)) break;
    }
    if (!best || gap < Infinity) return { best, gap, states };
    // A search has claimed more than this schedule costs. A linearisation at the schedule cannot.
    search.moveTo(best.solution);
    const relaxed = this.linearised(Infinity, () => solveRelaxed(problem, this.solver, CURVE_ERROR));
    return { best, gap: Math.min(1, gapOf(best, relaxed?.objective ?? -Infinity)), states };
  }

  /**
   * Cuts say nothing of the wells' cost, so the system's cost is searched in this model. The other model begins with
   * the same power problem, so its commitments hold here too.
   */
  private commitments(relaxed?: Solution): () => Commitment | undefined {
    const { day, problem } = this;
    if (day.settings.objective === "system")
      return () => this.linearised(Infinity, () => solveCommitment(problem, { stops: STOPS }));
    const plan = relaxed && problem.gas.map((row) => row.map((gas) => Math.max(0, relaxed.value(gas))));
    return commitmentsByCuts(day, problem.day, plan);
  }

  private readonly solve: Solve = (options) => {
    if (this.commitment) return solveDispatch(this.problem, this.solver, this.commitment);
    // Branching on valves would branch on the units too.
    return options?.gap === undefined ? solveRelaxed(this.problem, this.solver, CURVE_ERROR) : undefined;
  };

  private dispatch(commitment: Solution): Candidate | undefined {
    this.commitment = commitment;
    const answer = this.search.minimise(this.scaled, { keepSwitches: true, radius: 0.03 });
    const solution = answer && this.linearised(LAST_STEP, () => this.solve());
    return answer && solution && { solution, states: answer.states, exact: answer.exact };
  }

  /** Runs `use` on the model in money, with the equations as tangents where the search stands. */
  private linearised<T>(radius: number, use: () => T): T {
    this.search.linearise(0, radius);
    this.problem.model.minimise(this.money);
    return this.search.withoutSlack(use);
  }
}

function beats(one: Candidate, other: Candidate): boolean {
  return one.exact === other.exact ? one.solution.objective < other.solution.objective : one.exact;
}

function gapOf({ solution }: Candidate, bound: number): number {
  const claims = new ClaimedBounds();
  claims.add(bound);
  return claims.gapOf(solution.objective);
}

/** A shortfall is known only to within the search's tolerance. */
function withRoom(shortfall: number): number {
  return Math.max(0, shortfall) * (1 + 1e-6);
}
