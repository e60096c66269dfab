/** How far a bound may lie above a cost through the solver's rounding alone. */
const ROUNDING = { relative: 1e-6, absolute: 1e-4 };

/** Whether a point of this cost shows a lower bound to be false. */
export function refutes(cost: number, bound: number): boolean {
  return bound > cost + ROUNDING.relative * Math.abs(cost) + ROUNDING.absolute;
}

/** The lower bounds that solvers have claimed for one problem. A claim stands only while no known cost is under it. */
export class ClaimedBounds {
  private readonly claims: number[] = [];

  /** `Infinity` claims that the problem has no solution. */
  add(bound: number): void {
    this.claims.push(bound);
  }

  /** The highest claim that a solution of this cost leaves standing, or `-Infinity`. */
  under(cost = Infinity): number {
    return Math.max(...this.claims.filter((claim) => !refutes(cost, claim)));
  }

  anyRefutedBy(cost: number): boolean {
    return this.claims.some((claim) => refutes(cost, claim));
  }

  /** `(cost − bound) / cost`, and `Infinity` where no claim stands. */
  gapOf(cost: number): number {
    return Math.max(0, cost - this.under(cost)) / Math.max(1, Math.abs(cost));
  }
}
