import { clamp } from "../../../../lib/numbers.js";
import { type Expression, minus, sum, times, type Variable } from "../../../../lib/solver/expression.js";
import type { Constraint, Model } from "../../../../lib/solver/model.js";
import type { Solution } from "../../../../lib/solver/solution.js";
import type { Solver } from "../../../../lib/solver/solver.js";
import { dropOf, type PipeVariables } from "../../components/pipes.js";

/** With no flow to start from, a pipe is a linear resistance that is exact at this drop. */
const TYPICAL_DROP = 0.02;
/** In the pipe's own scale. */
const SMALLEST_RADIUS = 1e-7;
/** A pipe's scale is at most this many times the flow that would take up the whole range of pressures. */
const WIDEST = 10;

export function coldSlope(resistance: number): number {
  return resistance * Math.min(0.2, Math.sqrt(TYPICAL_DROP / resistance));
}

/**
 * Eq. 2 as its tangent at the last flow, with a slack, and a trust region of the pipe's own. A `lean` pipe has that
 * region in its flow's bounds, and no `move` to put a cost on. That saves a pivot each time its step changes sign.
 */
export class LinearPipe {
  readonly slack: Expression;
  readonly move: Expression;
  /** How far the next step may go, in the pipe's own scale. */
  radius = Infinity;
  /** Whether the flow must stay where it is. */
  held = false;
  /** The flow that moves are measured in: the period's, or far less for a pipe that could never carry that. */
  private readonly scale: number;
  private at: number | undefined;
  private lastStep = 0;
  private pushes = 0;
  /** The step up and down from the last flow, which is the `anchor`. */
  private readonly step?: { anchor: Variable; moves: Variable[] };
  private readonly range: { min: number; max: number };
  private readonly intercept: Variable;
  private readonly tangent: Constraint;

  constructor(
    private readonly model: Model,
    private readonly pipe: PipeVariables,
    at: number | undefined,
    lean = false,
  ) {
    this.scale = Math.min(1, WIDEST / Math.sqrt(pipe.resistance));
    this.at = at && this.reachable(at);
    if (this.scale < 1) model.bound(pipe.flow, -this.mostFlow, this.mostFlow);
    this.range = model.boundsOf(pipe.flow);
    const moves = lean ? [] : [model.variable(), model.variable()];
    const [over, under] = [model.variable(), model.variable()];
    this.step = lean ? undefined : { anchor: model.variable(), moves };
    this.intercept = model.variable();
    this.slack = sum(over, under);
    this.move = sum(moves);
    if (this.step)
      model.equal(times(1 / this.scale, pipe.flow), sum(this.step.anchor, minus(moves[0], moves[1])));
    this.tangent = model.equal(
      sum(times(this.slope, pipe.flow), this.intercept, over),
      sum(dropOf(pipe), under),
    );
  }

  /** For a weak pipe: the flow that takes up twice the highest squared pressure, which no soft limit passes. */
  private get mostFlow(): number {
    const { maxFlow, resistance } = this.pipe;
    return this.scale < 1 ? Math.min(maxFlow, Math.sqrt(2 / resistance)) : Infinity;
  }

  private reachable(flow: number): number {
    return clamp(flow, -this.mostFlow, this.mostFlow);
  }

  private get slope(): number {
    const { resistance } = this.pipe;
    return this.at === undefined ? coldSlope(resistance) : 2 * resistance * Math.abs(this.at);
  }

  /** Writes the tangent and the trust region for the next solve. */
  linearise(solver: Solver): void {
    const at = this.at ?? 0;
    solver.setCoefficient(this.tangent, this.pipe.flow, this.slope);
    this.model.fix(this.intercept, -this.pipe.resistance * at * Math.abs(at));
    const radius = this.held ? 0 : this.radius;
    if (this.step) {
      this.model.fix(this.step.anchor, at / this.scale);
      for (const move of this.step.moves) this.model.bound(move, 0, radius);
    } else {
      const within = (flow: number) => clamp(flow, this.range.min, this.range.max);
      this.model.bound(this.pipe.flow, within(at - radius * this.scale), within(at + radius * this.scale));
    }
  }

  /** Whether a solution rests on the edge of the trust region. */
  isHemmedIn(solution: Solution): boolean {
    const moved = this.step
      ? solution.value(this.move)
      : Math.abs(solution.value(this.pipe.flow) - (this.at ?? 0)) / this.scale;
    return moved > 0.99 * this.radius;
  }

  /** Moves to a solution's flow. The region halves when the flow swings back, and doubles when it presses on. */
  advance(solution: Solution): void {
    const flow = this.reachable(solution.value(this.pipe.flow));
    const step = (flow - (this.at ?? flow)) / this.scale;
    const size = Math.abs(step);
    this.at = flow;
    if (size < SMALLEST_RADIUS / 2) return;
    const swung = step * this.lastStep < 0;
    this.pushes = !swung && size > 0.99 * this.radius ? this.pushes + 1 : 0;
    if (swung && size > 0.3 * Math.abs(this.lastStep)) this.radius = Math.max(SMALLEST_RADIUS, size / 2);
    else if (this.pushes >= 2) this.radius *= 2;
    this.lastStep = step;
  }

  /** Halves a step that left an error of more than `error` in eq. 2, and stops the region from growing. */
  shrinkRegion(error: number): void {
    const size = Math.abs(this.lastStep);
    if (this.pipe.resistance * (size * this.scale) ** 2 > error)
      this.radius = Math.min(this.radius, size / 2);
    this.pushes = 0;
  }

  /** @deprecated Use `shrinkRegion`. */
  calm(error: number): void {
    this.shrinkRegion(error);
  }

  /** Forgets the steps so far. */
  release(radius: number): void {
    this.radius = radius;
    this.lastStep = 0;
    this.pushes = 0;
  }

  /** What this pipe's pressure drop costs the objective, for one more unit of flow. */
  friction(solution: Solution): number {
    return Math.abs(solution.dual(this.tangent)) * this.slope;
  }
}
