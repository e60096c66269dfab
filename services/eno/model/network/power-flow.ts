import { total } from "../../../../lib/numbers.js";
import type { Grid, WeightedLines } from "./types.js";

/** One step of Gaussian elimination: a bus, and its susceptance to each bus that was left. */
interface Elimination {
  bus: number;
  pivot: number;
  links: [bus: number, susceptance: number][];
}

/** Reactances of both signs can cancel. A pivot under this share of its parts has lost too many digits. */
const SMALLEST_PIVOT = 1e-4;

/** Takes buses out by the star-mesh transform, the least connected first, which keeps the factors sparse. */
function eliminate({ branches, referenceOf }: Grid): Elimination[] | undefined {
  const neighbours = referenceOf.map(() => new Map<number, number>());
  const link = (from: number, to: number, susceptance: number) => {
    if (from !== to) neighbours[from].set(to, (neighbours[from].get(to) ?? 0) + susceptance);
  };
  for (const { from, to, reactance } of branches) {
    link(from, to, 1 / reactance);
    link(to, from, 1 / reactance);
  }
  const left = new Set([...referenceOf.keys()].filter((bus) => referenceOf[bus] !== bus));
  const steps: Elimination[] = [];
  for (let degree = 1; left.size > 0; degree++) {
    for (const bus of left) {
      if (neighbours[bus].size > degree) continue;
      const links = [...neighbours[bus]];
      const pivot = total(neighbours[bus].values());
      if (Math.abs(pivot) <= SMALLEST_PIVOT * total(links.map(([, value]) => Math.abs(value))))
        return undefined;
      for (const [from, first] of links) {
        neighbours[from].delete(bus);
        for (const [to, second] of links) link(from, to, (first * second) / pivot);
      }
      steps.push({ bus, pivot, links });
      left.delete(bus);
    }
  }
  return steps;
}

/** DC power flow from injections, with each island's reference bus taking up the balance. */
export class PowerFlow {
  private readonly knownFactors = new Map<number, number[]>();
  /** The flows that the phase shifts drive on their own. */
  readonly loopFlows: number[];

  /** It is `undefined` where the reactances leave a flow undetermined, as a zero can. */
  static of(grid: Grid): PowerFlow | undefined {
    const steps = grid.branches.every(({ reactance }) => reactance !== 0) && eliminate(grid);
    return steps ? new PowerFlow(grid, steps) : undefined;
  }

  private constructor(
    readonly grid: Grid,
    private readonly steps: Elimination[],
  ) {
    this.loopFlows = this.flows(grid.referenceOf.map(() => 0));
  }

  flows(injections: number[]): number[] {
    const { branches } = this.grid;
    const shifted = [...injections];
    for (const { from, to, reactance, shift } of branches) {
      shifted[from] += shift / reactance;
      shifted[to] -= shift / reactance;
    }
    const angles = this.angles(shifted);
    return branches.map(({ from, to, reactance, shift }) => (angles[from] - angles[to] - shift) / reactance);
  }

  /** The share of each bus's injection that takes this line. */
  shiftFactors(line: number): number[] {
    const known = this.knownFactors.get(line);
    if (known) return known;
    const factors = this.shiftFactorsOfSum([[line, 1]]);
    this.knownFactors.set(line, factors);
    return factors;
  }

  /** What each bus's injection adds to `Σ weight · flow`. */
  shiftFactorsOfSum(lines: WeightedLines): number[] {
    const ends = this.grid.referenceOf.map(() => 0);
    for (const [line, weight] of lines) {
      const { from, to, reactance } = this.grid.branches[line];
      ends[from] += weight / reactance;
      ends[to] -= weight / reactance;
    }
    return this.angles(ends).map((factor) => (Math.abs(factor) < 1e-9 ? 0 : factor));
  }

  private angles(injections: number[]): number[] {
    const carried = [...injections];
    for (const { bus, pivot, links } of this.steps) {
      for (const [next, susceptance] of links) carried[next] += (carried[bus] * susceptance) / pivot;
    }
    const angles = injections.map(() => 0);
    for (const { bus, pivot, links } of this.steps.toReversed()) {
      angles[bus] = (carried[bus] + total(links.map(([next, value]) => value * angles[next]))) / pivot;
    }
    return angles;
  }
}
