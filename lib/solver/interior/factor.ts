import type { Pattern } from "./pattern.js";

/** Only rounding leaves a pivot under this share of its diagonal entry. It is then made this many times that entry. */
const LOST = { under: 0.5, replacedBy: 100 };

/**
 * `L·D·Lᵀ` of a sparse symmetric matrix that is quasi-definite: each pivot has the sign of its diagonal entry and is no
 * smaller, so any order of elimination serves.
 */
export class Factor {
  private readonly values: Float64Array;
  private readonly pivots: Float64Array;
  private readonly work: Float64Array;
  /** The block of `L·D` for the panel at hand. */
  private readonly scaled: Float64Array;

  constructor(private readonly pattern: Pattern) {
    const { places, offsets } = pattern;
    this.values = new Float64Array(offsets[offsets.length - 1]);
    this.pivots = new Float64Array(places.length);
    this.work = new Float64Array(places.length);
    this.scaled = new Float64Array(
      offsets.subarray(1).reduce((most, end, panel) => Math.max(most, end - offsets[panel]), 0),
    );
  }

  factorise(diagonal: Float64Array, entries: Float64Array): void {
    const { values, pivots } = this;
    const { places, firsts, diagonalSlots, entrySlots } = this.pattern;
    values.fill(0);
    for (let entry = 0; entry < entrySlots.length; entry++) values[entrySlots[entry]] = entries[entry];
    for (let unknown = 0; unknown < places.length; unknown++) {
      values[diagonalSlots[unknown]] = diagonal[unknown];
      pivots[places[unknown]] = diagonal[unknown];
    }
    for (let panel = 0, target = 0; panel + 1 < firsts.length; panel++) {
      this.eliminate(panel);
      target = this.updateLater(panel, target);
    }
  }

  /** Replaces a right-hand side by its solution. */
  solve(vector: Float64Array): void {
    const { pivots, work } = this;
    const { places } = this.pattern;
    for (let unknown = 0; unknown < places.length; unknown++) work[places[unknown]] = vector[unknown];
    this.substituteForwards();
    for (let place = 0; place < work.length; place++) work[place] /= pivots[place];
    this.substituteBackwards();
    for (let unknown = 0; unknown < places.length; unknown++) vector[unknown] = work[places[unknown]];
  }

  private substituteForwards(): void {
    const { values, work } = this;
    const { firsts, rowStarts, offsets, rows } = this.pattern;
    for (let panel = 0; panel + 1 < firsts.length; panel++) {
      const first = firsts[panel];
      const width = firsts[panel + 1] - first;
      const end = rowStarts[panel + 1];
      for (let k = 0; k < width; k++) {
        const known = work[first + k];
        let at = offsets[panel] + (k + 1) * width + k;
        for (let i = rowStarts[panel] + k + 1; i < end; i++, at += width) work[rows[i]] -= values[at] * known;
      }
    }
  }

  private substituteBackwards(): void {
    const { values, work } = this;
    const { firsts, rowStarts, offsets, rows } = this.pattern;
    for (let panel = firsts.length - 2; panel >= 0; panel--) {
      const first = firsts[panel];
      const width = firsts[panel + 1] - first;
      const end = rowStarts[panel + 1];
      for (let k = width - 1; k >= 0; k--) {
        let sum = 0;
        let at = offsets[panel] + (k + 1) * width + k;
        for (let i = rowStarts[panel] + k + 1; i < end; i++, at += width) sum += values[at] * work[rows[i]];
        work[first + k] -= sum;
      }
    }
  }

  /** Turns a panel into its columns of `L`, once all earlier panels have updated it. */
  private eliminate(panel: number): void {
    const { values, scaled, pivots } = this;
    const { firsts, offsets } = this.pattern;
    const first = firsts[panel];
    const width = firsts[panel + 1] - first;
    const offset = offsets[panel];
    const size = offsets[panel + 1] - offset;
    for (let j = 0; j < width; j++) {
      const above = offset + j * width;
      let pivot = pivots[first + j];
      for (let own = j * width; own < size; own += width) {
        let sum = values[offset + own + j];
        for (let k = 0; k < j; k++) sum -= scaled[own + k] * values[above + k];
        if (own === j * width) pivot = sum / pivot > LOST.under ? sum : LOST.replacedBy * pivot - sum;
        scaled[own + j] = sum;
        values[offset + own + j] = sum / pivot;
      }
      pivots[first + j] = pivot;
    }
  }

  /** Takes a panel's share out of the later ones, by the targets from `firstTarget` on. Gives the next panel's first. */
  private updateLater(panel: number, firstTarget: number): number {
    const { values, scaled } = this;
    const { firsts, rowStarts, offsets, rows, panelAt, targets } = this.pattern;
    const width = firsts[panel + 1] - firsts[panel];
    const start = rowStarts[panel];
    const height = rowStarts[panel + 1] - start;
    const offset = offsets[panel];
    let next = firstTarget;
    for (let j = width; j < height; ) {
      const past = firsts[panelAt[rows[start + j]] + 1];
      const shift = next - j;
      next += height - j;
      for (; j + 3 < height && rows[start + j + 3] < past; j += 4) this.updateFourColumns(panel, j, shift);
      for (; j < height && rows[start + j] < past; j++) {
        const column = rows[start + j];
        const own = j * width;
        for (let i = j, at = offset + own; i < height; i++, at += width) {
          let sum = values[at] * scaled[own];
          for (let k = 1; k < width; k++) sum += values[at + k] * scaled[own + k];
          values[targets[shift + i] + column] -= sum;
        }
      }
    }
    return next;
  }

  /** Most of the work is here, and four sums at once share their reads. What falls above the diagonal is never read. */
  private updateFourColumns(panel: number, j: number, shift: number): void {
    const { values, scaled } = this;
    const { firsts, rowStarts, offsets, rows, targets } = this.pattern;
    const width = firsts[panel + 1] - firsts[panel];
    const height = rowStarts[panel + 1] - rowStarts[panel];
    const row = rowStarts[panel] + j;
    const ownA = j * width;
    const ownB = ownA + width;
    const ownC = ownB + width;
    const ownD = ownC + width;
    for (let i = j, at = offsets[panel] + ownA; i < height; i++, at += width) {
      let a = 0;
      let b = 0;
      let c = 0;
      let d = 0;
      for (let k = 0; k < width; k++) {
        const value = values[at + k];
        a += value * scaled[ownA + k];
        b += value * scaled[ownB + k];
        c += value * scaled[ownC + k];
        d += value * scaled[ownD + k];
      }
      const target = targets[shift + i];
      values[target + rows[row]] -= a;
      values[target + rows[row + 1]] -= b;
      values[target + rows[row + 2]] -= c;
      values[target + rows[row + 3]] -= d;
    }
  }
}
