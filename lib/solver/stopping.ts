/** How far a MIP's search has come. */
export interface Progress {
  iterations: number;
  seconds: number;
  /** The best point's cost, which is infinite until there is one. */
  best: number;
  bound: number;
}

/** A search's pace is measured over this many simplex iterations, from the second such stretch on. */
const STRETCH = 5_000;
/** Within this many times the gap that is aimed for, one better point may end the search, so its pace says little. */
const FAR = 5;

/**
 * Says when to end a search that has a point: at its limit of work or time, or once it is hopeless. That is when the
 * work left, at the latest pace, would not take the gap even halfway to the one that is aimed for.
 */
export function stoppingRule(work: number, seconds: number, aim = 0): (progress: Progress) => boolean {
  let mark: { iterations: number; gap: number } | undefined;
  return ({ iterations, seconds: elapsed, best, bound }) => {
    if (!Number.isFinite(best)) return false;
    if (iterations >= work || elapsed >= seconds) return true;
    if (work === Infinity || iterations < (mark?.iterations ?? 0) + STRETCH) return false;
    const gap = (best - bound) / Math.max(1, Math.abs(best));
    const pace = mark ? (mark.gap - gap) / (iterations - mark.iterations) : Infinity;
    mark = { iterations, gap };
    return gap > FAR * aim && pace * (work - iterations) < (gap - aim) / 2;
  };
}
