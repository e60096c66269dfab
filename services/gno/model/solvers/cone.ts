import { type Expression, minus, sum, times, type Variable } from "../../../../lib/solver/expression.js";
import type { Model } from "../../../../lib/solver/model.js";
import type { Solution } from "../../../../lib/solver/solution.js";
import { dropOf, LEVEL, type PipeVariables } from "../../components/pipes.js";
import type { Choice } from "../network/frame.js";

/** The first tangents, as shares of the most that a pipe can carry or that the period can move. */
const FIRST_TANGENTS = [0.03, 0.1, 0.25, 0.5, 1];

interface Direction {
  active: Variable;
  carried: Variable;
  drop: Variable;
}

/**
 * Eqs. 36 to 43: a binary for each direction, and a drop of at least `resistance · flow²` that way. Splitting
 * flow and drop by direction gives the McCormick envelope's points, and tangents stand for the cone.
 */
export class ConePipe implements Choice {
  readonly mayClose = false;
  readonly modes: Direction[];
  /** The paper's Π: the size of the drop. */
  readonly drop: Expression;

  constructor(
    private readonly model: Model,
    readonly pipe: PipeVariables,
  ) {
    const { from, to, resistance, maxFlow, weights = LEVEL } = pipe;
    const [fromWeight, toWeight] = weights;
    const rooms = [fromWeight * from.max - toWeight * to.min, toWeight * to.max - fromWeight * from.min];
    this.modes = rooms.map((room) => {
      const mostDrop = Math.max(0, room);
      const mostFlow = Math.min(maxFlow, Math.sqrt(mostDrop / resistance));
      const direction = { active: model.binary(), carried: model.variable(), drop: model.variable() };
      model.atMost(direction.drop, times(mostDrop, direction.active));
      model.atMost(direction.carried, times(mostFlow, direction.active));
      for (const share of FIRST_TANGENTS) this.addTangent(direction, share * Math.min(1, mostFlow));
      return direction;
    });
    const [forward, backward] = this.modes;
    model.equal(sum(forward.active, backward.active), 1);
    model.equal(pipe.flow, minus(forward.carried, backward.carried));
    model.equal(dropOf(pipe), minus(forward.drop, backward.drop));
    this.drop = sum(forward.drop, backward.drop);
  }

  /** Cuts off a solution that lies outside the cone by more than `tolerance`, and says whether it did. */
  tighten(solution: Solution, tolerance: number): boolean {
    const outside = this.modes.filter(
      ({ carried, drop }) =>
        this.pipe.resistance * solution.value(carried) ** 2 - solution.value(drop) > tolerance,
    );
    for (const direction of outside) this.addTangent(direction, solution.value(direction.carried));
    return outside.length > 0;
  }

  private addTangent({ active, carried, drop }: Direction, at: number): void {
    this.model.atLeast(drop, times(this.pipe.resistance * at, minus(times(2, carried), times(at, active))));
  }
}

/** Solves and adds tangents in turn, until the solution lies in every cone or `rounds` run out. */
export function solveInCones(
  cones: ConePipe[],
  solve: () => Solution | undefined,
  { tolerance, rounds }: { tolerance: number; rounds: number },
): Solution | undefined {
  for (let round = 1; ; round++) {
    const solution = solve();
    if (!solution || round === rounds) return solution;
    if (!cones.map((cone) => cone.tighten(solution, tolerance)).includes(true)) return solution;
  }
}
