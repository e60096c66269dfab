import { clamp, total } from "../numbers.js";
import type { Marks } from "./types.js";

/** Closer to a perfect guess than this is rounding. */
const EXACT = 1e-9;

/** Rates the guesses that were made with the messages and with none. `rate` gives nothing where there is nothing to guess. */
export function marksOf<Guesses>(
  [informed, blind]: [Guesses, Guesses],
  rate: (guesses: Guesses) => number | undefined,
): Marks {
  const [withMessages, withNone] = [rate(informed), rate(blind) ?? 0];
  return withMessages === undefined ? {} : scored(withMessages, withNone);
}

function scored(withMessages: number, withNone: number): Marks {
  const score = withNone < 1 - EXACT ? clamp((withMessages - withNone) / (1 - withNone), 0, 1) : 0;
  return { withMessages, withNone, score };
}

export interface Attempt {
  guess: number;
  truth: number;
  /** The error at which a guess is worth nothing. Left out, it is 1, as for a yes or no. */
  scale?: number;
  /** The truth is that of an earlier attempt once more, so guessing it is no further evidence. */
  repeated?: boolean;
}

/** One less the mean error. */
export function closeness(attempts: Attempt[]): number | undefined {
  if (attempts.length === 0) return undefined;
  const errors = attempts.map(({ guess, truth, scale }) =>
    Math.min(1, Math.abs(guess - truth) / (scale || 1)),
  );
  return 1 - total(errors) / errors.length;
}

/**
 * The share of the truth's variance that guesses explain (R²), with a rising line fitted to each group of them. With no
 * messages, as many coefficients would explain some by chance: all of it, for a line through two points. Without an
 * `offset` the lines go through 0, and the variance is taken about 0.
 */
export function explained(groups: Attempt[][], offset = true): Marks {
  const centred = (values: number[]) => {
    const mean = offset ? total(values) / values.length : 0;
    return values.map((value) => value - mean);
  };
  const dot = (a: number[], b: number[]) => total(a.map((value, index) => value * b[index]));
  const truths = groups.flat().map(({ truth }) => truth);
  const spread = dot(centred(truths), centred(truths));
  if (!(spread > EXACT ** 2 * dot(truths, truths))) return {};
  const points = groups.flat().filter(({ repeated }) => !repeated).length;
  let [residual, freedom] = [0, points];
  for (const group of groups.filter(({ length }) => length > 0)) {
    const [x, y] = [centred(group.map(({ guess }) => guess)), centred(group.map(({ truth }) => truth))];
    const slope = Math.max(0, dot(x, y) / dot(x, x) || 0);
    residual += total(y.map((value, index) => (value - slope * x[index]) ** 2));
    freedom -= Number(offset) + Number(slope > 0);
  }
  return scored(Math.max(0, 1 - residual / spread), 1 - Math.max(0, freedom) / (points - Number(offset)));
}
