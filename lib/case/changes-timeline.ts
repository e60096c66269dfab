/** Turns changes that may overlap, and may start or end inside a period, into one value for each period. */
import { type Step, stepAt } from "./changes.js";

/** Which of two values asks more of a schedule. */
export type Tighter = "lower" | "higher";

/** One row of `changes.csv`. Its times are in periods from the start of day 1, and need not be whole. */
export interface Span {
  from: number;
  to: number;
  value: unknown;
}

/** What one cell holds over time. */
export class Timeline<Each extends Span> {
  /** A step with no span gives the cell its own value back. */
  readonly #steps: (Step & { span?: Each })[] = [];

  /** Where spans overlap, the one that starts later holds. Of two that start together, the shorter does. */
  constructor(
    spans: Each[],
    private readonly own: unknown,
    private readonly tighter: Tighter,
  ) {
    const waiting = spans.toSorted((a, b) => b.from - a.from || (a.to < b.to ? -1 : Number(a.to > b.to)));
    const times = new Set(spans.flatMap(({ from, to }) => (to < Infinity ? [from, to] : [from])));
    const begun: Each[] = [];
    for (const from of [...times].sort((a, b) => a - b)) {
      while (waiting.at(-1)?.from === from) begun.push(waiting.pop() as Each);
      while ((begun.at(-1)?.to ?? Infinity) <= from) begun.pop();
      this.#steps.push({ from, span: begun.at(-1) });
    }
  }

  /** The periods of the run that may differ from the one before. */
  get turns(): number[] {
    return this.#steps.flatMap(({ from }) =>
      [Math.floor(from), Math.ceil(from)].map((at) => Math.max(0, at)),
    );
  }

  /** The span with the tightest value that holds in any part of a period, unless that is the cell's own. */
  in(period: number): Each | undefined {
    const steps = this.#steps;
    let index = stepAt(steps, period);
    let tightest = steps[index]?.span;
    while (steps[++index]?.from < period + 1) {
      const { span } = steps[index];
      if (this.#tightness(span) > this.#tightness(tightest)) tightest = span;
    }
    return tightest;
  }

  /** An empty cell yields to any value. */
  #tightness(span: Each | undefined): number {
    const value = span ? span.value : this.own;
    if (value === undefined) return -Infinity;
    return this.tighter === "higher" ? Number(value) : -Number(value);
  }
}
