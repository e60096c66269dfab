import { clamp } from "../../../../lib/numbers.js";
import type { Variable } from "../../../../lib/solver/expression.js";
import type { Model } from "../../../../lib/solver/model.js";
import type { Solution } from "../../../../lib/solver/solution.js";

/** While the cost still falls, a narrower region would only slow the search: its error is about this squared. */
const SMALLEST_RADIUS = { searching: 3e-3, settling: 1e-7 };

/** A flow or a pressure at which Weymouth's equation is linearised, and how far the next step may take it. */
export class TrustRegion {
  /** In units of `scale`, in which a step's square is the error that it leaves in the equation. */
  radius = Infinity;
  /** The last step, in the same units. */
  step = 0;
  at: number;
  private pushes = 0;
  private readonly min: number;
  private readonly max: number;

  constructor(
    private readonly model: Model,
    readonly variable: Variable,
    at: number,
    private readonly scale = 1,
  ) {
    ({ min: this.min, max: this.max } = model.boundsOf(variable));
    this.at = clamp(at, this.min, this.max);
  }

  /** Writes the region into the variable's bounds. */
  confine(): void {
    const reach = this.radius * this.scale;
    this.model.bound(this.variable, Math.max(this.min, this.at - reach), Math.min(this.max, this.at + reach));
  }

  /** Whether a solution rests on the edge of the region, and not on a limit of the case. */
  holdsBack(solution: Solution): boolean {
    const value = solution.value(this.variable);
    return (
      value > this.min && value < this.max && Math.abs(value - this.at) > 0.99 * this.radius * this.scale
    );
  }

  /** What a region twice as wide might gain. */
  worth(solution: Solution): number {
    return this.holdsBack(solution)
      ? Math.abs(solution.reducedCost(this.variable)) * this.radius * this.scale
      : 0;
  }

  /** Moves to a solution. The region halves when the value swings back, and doubles when it presses on. */
  advance(solution: Solution, searching: boolean): void {
    const value = clamp(solution.value(this.variable), this.min, this.max);
    const step = (value - this.at) / this.scale;
    const swung = step * this.step < 0;
    this.pushes = !swung && this.holdsBack(solution) ? this.pushes + 1 : 0;
    if (swung && Math.abs(step) > 0.3 * Math.abs(this.step))
      this.narrow(Math.max(Math.abs(step) / 2, searching ? SMALLEST_RADIUS.searching : 0));
    else if (searching && this.pushes >= 2) this.radius *= 2;
    [this.at, this.step] = [value, step];
  }

  narrow(radius: number): void {
    this.radius = Math.min(this.radius, Math.max(SMALLEST_RADIUS.settling, radius));
  }

  /** Forgets the steps so far. */
  release(radius: number): void {
    [this.radius, this.step, this.pushes] = [radius, 0, 0];
  }
}
