/** A convex, piecewise linear function, by its corners from left to right. It is infinite outside them. */
export interface Convex {
  xs: number[];
  ys: number[];
}

/** Corners closer than this are one, and an interval may be this much too short. */
const ROUNDING = 1e-7;

/** A function over an interval, where it is linear between `corners`. It is `undefined` if the interval is empty. */
export function convexOf(
  from: number,
  to: number,
  corners: number[],
  height: (x: number) => number,
): Convex | undefined {
  if (to < from - ROUNDING) return undefined;
  const xs = [from];
  for (const x of corners) if (x > xs[xs.length - 1] + ROUNDING && x < to - ROUNDING) xs.push(x);
  if (to > from) xs.push(to);
  return { xs, ys: xs.map(height) };
}

/** Past either end, this is the value at that end. */
function heightAt({ xs, ys }: Convex, x: number): number {
  let right = 0;
  while (right < xs.length && xs[right] < x) right++;
  if (right === 0) return ys[0];
  if (right === xs.length) return ys[right - 1];
  const share = (x - xs[right - 1]) / (xs[right] - xs[right - 1]);
  return ys[right - 1] + share * (ys[right] - ys[right - 1]);
}

/** The sum, where both are finite and `x` is at most `max`. */
export function plus(f: Convex, g: Convex, max: number): Convex | undefined {
  const corners: number[] = [];
  for (let i = 0, j = 0; i < f.xs.length && j < g.xs.length; ) {
    corners.push(f.xs[i] < g.xs[j] ? f.xs[i++] : g.xs[j++]);
  }
  const to = Math.min(max, f.xs[f.xs.length - 1], g.xs[g.xs.length - 1]);
  return convexOf(Math.max(f.xs[0], g.xs[0]), to, corners, (x) => heightAt(f, x) + heightAt(g, x));
}

/** The sum of `f` and a convex function that is linear on either side of `kink`. */
export function plusKink(f: Convex, kink: number, height: (x: number) => number): Convex {
  const right = f.xs.findIndex((x) => x > kink);
  if (right <= 0) return { xs: f.xs, ys: f.ys.map((y, corner) => y + height(f.xs[corner])) };
  const xs = f.xs.toSpliced(right, 0, kink);
  return { xs, ys: xs.map((x) => heightAt(f, x) + height(x)) };
}

/** The index of a lowest corner. */
export function lowest({ ys }: Convex): number {
  let best = 0;
  for (let corner = 1; corner < ys.length; corner++) if (ys[corner] < ys[best]) best = corner;
  return best;
}

/** For each `x`, the least of `f` among the points from which a move of at most `down` or `up` reaches it. */
export function spread(f: Convex, down: number, up: number): Convex {
  const bottom = lowest(f);
  const spread: Convex = { xs: [], ys: [] };
  for (let corner = 0; corner <= f.xs.length; corner++) {
    const from = corner <= bottom ? corner : corner - 1;
    spread.xs.push(f.xs[from] + (corner <= bottom ? -down : up));
    spread.ys.push(f.ys[from]);
  }
  return spread;
}

/** Whether `f` is nowhere above `g`. As `f` is convex, it is enough to look at the corners of `g`. */
export function isUnder(f: Convex, g: Convex): boolean {
  if (f.xs[0] > g.xs[0] || f.xs[f.xs.length - 1] < g.xs[g.xs.length - 1]) return false;
  return g.xs.every((x, corner) => heightAt(f, x) <= g.ys[corner]);
}
