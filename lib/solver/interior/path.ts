import { clamp } from "../../numbers.js";
import { Factor } from "./factor.js";
import { factorPattern } from "./pattern.js";
import { type StandardForm, termAt } from "./standard-form.js";

/** The first product of each bound's distance and dual, and how far inside its bounds a variable starts. */
const START = { gap: 1e-2, inside: 0.1, shareOfRange: 0.25 };
/** Small costs on a step of the variables and of the duals, which let the equations be solved in any order. */
const DAMPING = { primal: 1e-5, dual: 1e-8 };
/** While the point settles, the cost on a step of the variables grows by this factor, up to this much, and the other falls. */
const SETTLING = { growth: 5, most: 1e2 };
/** A step goes this share of the way to the nearest bound. */
const TO_BOUND = 0.995;
/** The least and the most of its gap that a step aims to leave. */
const GAP_LEFT = { least: 0.02, most: 0.8 };
/** A step shorter than `under` is corrected up to `most` times, each as if it went `further`, while that gains `gain`. */
const CORRECTIONS = { under: 0.8, most: 2, further: 0.3, gain: 0.02 };
/** Under this gap, each step is solved a second time for what the first left wrong. */
const REFINED_GAP = 1e-6;

/** A change of the variables and then of the rows' duals, and of the bounds' duals. */
interface Step {
  point: Float64Array;
  duals: Float64Array;
  /** The longest shares of it that keep the distances and the duals above 0. */
  primal: number;
  dual: number;
}

/** A point strictly inside a problem's bounds, which Newton steps move along the central path to a local optimum. */
export class CentralPath {
  readonly values: Float64Array;
  readonly rowDuals: Float64Array;
  /** Each finite bound: its variable, 1 for a lower or -1 for an upper one, the distance from it, and its dual. */
  readonly bounded: Int32Array;
  readonly sides: Float64Array;
  readonly distances: Float64Array;
  readonly duals: Float64Array;
  /** The largest error in a row, and the mean product of a bound's distance and dual. */
  errors = { primal: Infinity, gap: Infinity };
  private damping = DAMPING.primal;
  private readonly factor: Factor;
  private readonly slopes: Float64Array;
  private readonly diagonal: Float64Array;
  /** The right-hand side of Newton's equations, without the bounds' part. */
  private readonly residuals: Float64Array;

  /** A variable with no `start` begins next to its bound, or at 0 if it has none. */
  constructor(
    private readonly form: StandardForm,
    start: (number | undefined)[],
  ) {
    const { lower, upper, costs, levels, rowOf, columnOf } = form;
    const size = costs.length + levels.length;
    this.values = costs.map((cost, j) => {
      const inside = Math.min(
        START.shareOfRange * (upper[j] - lower[j]),
        START.inside,
        START.gap / Math.abs(cost),
      );
      return clamp(start[j] ?? 0, lower[j] + inside, upper[j] - inside);
    });
    const [low, high] = [lower, upper].map((ends) =>
      [...ends.keys()].filter((j) => Number.isFinite(ends[j])),
    );
    this.bounded = Int32Array.from([...low, ...high]);
    this.sides = new Float64Array(this.bounded.length).fill(1).fill(-1, low.length);
    this.distances = this.sides.map((side, b) => {
      const j = this.bounded[b];
      return side > 0 ? this.values[j] - lower[j] : upper[j] - this.values[j];
    });
    this.duals = this.distances.map((distance) => START.gap / distance);
    this.rowDuals = new Float64Array(levels.length);
    this.slopes = new Float64Array(rowOf.length);
    this.diagonal = new Float64Array(size);
    this.residuals = new Float64Array(size);
    this.factor = new Factor(
      factorPattern(
        size,
        columnOf,
        rowOf.map((row) => costs.length + row),
      ),
    );
    this.linearise();
  }

  /** One step of Mehrotra's predictor and corrector, towards a gap of no less than `leastGap`. */
  advance(leastGap: number): void {
    const { values, rowDuals, bounded, sides, distances, duals } = this;
    const { gap } = this.errors;
    this.factor.factorise(this.diagonal, this.slopes);
    const predicted = this.stepTo(new Float64Array(duals.length), false);
    const aim = Math.max(
      leastGap,
      gap * clamp((this.gapAfter(predicted) / gap) ** 2, GAP_LEFT.least, GAP_LEFT.most),
    );
    const trust = Math.min(1, 2 * Math.min(predicted.primal, predicted.dual));
    let products = sides.map(
      (side, b) => aim - trust * side * predicted.point[bounded[b]] * predicted.duals[b],
    );
    let step = this.stepTo(products, true);
    // Gondzio's corrections draw in the products that would cut a longer step short.
    for (
      let round = 0;
      round < CORRECTIONS.most && Math.min(step.primal, step.dual) < CORRECTIONS.under;
      round++
    ) {
      const centred = products.map((product, b) => {
        const after = this.productAfter(step, b, CORRECTIONS.further);
        return product + Math.max(-10 * aim, clamp(after, aim / 10, 10 * aim) - after);
      });
      const longer = this.stepTo(centred, true);
      if (longer.primal + longer.dual < step.primal + step.dual + CORRECTIONS.gain) break;
      [step, products] = [longer, centred];
    }
    // Where the equations are nearly singular, a whole step can throw away all that was gained.
    while (this.gapAfter(step) > 2 * Math.max(gap, aim)) {
      step.primal /= 2;
      step.dual /= 2;
    }
    const { point, primal, dual } = step;
    for (let j = 0; j < values.length; j++) values[j] += primal * point[j];
    for (let i = 0; i < rowDuals.length; i++) rowDuals[i] -= dual * point[values.length + i];
    for (let b = 0; b < duals.length; b++) {
      distances[b] += primal * sides[b] * point[bounded[b]];
      duals[b] += dual * step.duals[b];
    }
    this.linearise();
  }

  /** Shortens later steps. Among ties the point drifts on and on, and each step leaves an error in the curved rows. */
  settle(): void {
    this.damping = Math.min(SETTLING.most, SETTLING.growth * this.damping);
  }

  /** Writes Newton's equations at the point. Curvature that bends the wrong way is left out. */
  private linearise(): void {
    const { values, rowDuals, slopes, diagonal, residuals, bounded, distances, duals } = this;
    const { costs, curvatures, levels, rowOf, columnOf, weights, curved } = this.form;
    const count = values.length;
    diagonal.set(curvatures);
    diagonal.fill((-DAMPING.dual * DAMPING.primal) / this.damping, count);
    residuals.set(levels, count);
    for (let j = 0; j < count; j++) residuals[j] = -costs[j] - curvatures[j] * values[j];
    for (let entry = 0; entry < weights.length; entry++) {
      const i = rowOf[entry];
      const j = columnOf[entry];
      slopes[entry] = curved[entry] ? 2 * weights[entry] * Math.abs(values[j]) : weights[entry];
      residuals[count + i] -= weights[entry] * termAt(values[j], curved[entry]);
      residuals[j] += slopes[entry] * rowDuals[i];
      if (curved[entry]) diagonal[j] -= 2 * weights[entry] * Math.sign(values[j]) * rowDuals[i];
    }
    for (let j = 0; j < count; j++) diagonal[j] = Math.max(0, diagonal[j]) + this.damping;
    let gap = 0;
    for (let b = 0; b < duals.length; b++) {
      diagonal[bounded[b]] += duals[b] / distances[b];
      gap += (duals[b] * distances[b]) / duals.length;
    }
    this.errors = { primal: largest(residuals.subarray(count)), gap };
  }

  /** Newton's step towards these products of each bound's distance and dual. */
  private stepTo(products: Float64Array, refined: boolean): Step {
    const { bounded, sides, distances, duals } = this;
    const wanted = this.residuals.slice();
    for (let b = 0; b < duals.length; b++) wanted[bounded[b]] += (sides[b] * products[b]) / distances[b];
    const point = wanted.slice();
    this.factor.solve(point);
    if (refined && this.errors.gap < REFINED_GAP) this.refine(point, wanted);
    const step = { point, duals: new Float64Array(duals.length), primal: 1, dual: 1 };
    for (let b = 0; b < duals.length; b++) {
      const moved = sides[b] * point[bounded[b]];
      const change = (products[b] - duals[b] * moved) / distances[b] - duals[b];
      step.duals[b] = change;
      if (moved < 0) step.primal = Math.min(step.primal, (-TO_BOUND * distances[b]) / moved);
      if (change < 0) step.dual = Math.min(step.dual, (-TO_BOUND * duals[b]) / change);
    }
    return step;
  }

  /** Mends what rounding and the duals' damping have left wrong in a solution for `wanted`, which is used up. */
  private refine(point: Float64Array, wanted: Float64Array): void {
    const { slopes, diagonal } = this;
    const { rowOf, columnOf } = this.form;
    const count = this.values.length;
    for (let j = 0; j < count; j++) wanted[j] -= diagonal[j] * point[j];
    for (let entry = 0; entry < slopes.length; entry++) {
      wanted[columnOf[entry]] -= slopes[entry] * point[count + rowOf[entry]];
      wanted[count + rowOf[entry]] -= slopes[entry] * point[columnOf[entry]];
    }
    this.factor.solve(wanted);
    for (let k = 0; k < point.length; k++) point[k] += wanted[k];
  }

  private gapAfter(step: Step): number {
    let products = 0;
    for (let b = 0; b < this.duals.length; b++) products += this.productAfter(step, b, 0);
    return products / this.duals.length;
  }

  /** A bound's product after a step that is `further` than the longest. */
  private productAfter({ point, duals, primal, dual }: Step, b: number, further: number): number {
    const distance =
      this.distances[b] + Math.min(1, primal + further) * this.sides[b] * point[this.bounded[b]];
    return distance * (this.duals[b] + Math.min(1, dual + further) * duals[b]);
  }
}

function largest(errors: Float64Array): number {
  let most = 0;
  for (let k = 0; k < errors.length; k++) most = Math.max(most, Math.abs(errors[k]));
  return most;
}
