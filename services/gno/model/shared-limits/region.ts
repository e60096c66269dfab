import { couplingsOf } from "../../../../lib/case/couplings.js";
import { total } from "../../../../lib/numbers.js";
import { sum, times } from "../../../../lib/solver/expression.js";
import { Model } from "../../../../lib/solver/model.js";
import { solve } from "../../../../lib/solver/solver.js";
import type { GasPeriod } from "../period.js";
import type { FlowState } from "../solvers/flow-state.js";
import { type Cut, type Nearest, nearestDeliverable, weigh } from "./nearest.js";

/** Probing stops after this many corners, or once this many in a row were deliverable. */
const PROBES = { most: 16, passes: 5 };

/** What one period's offer allows: a limit for each unit, and the shared limits. */
export class Region {
  private readonly passed = new Set<string>();
  /** The flow behind each test so far, with the gas that it carries. */
  private readonly tested: Nearest[] = [];

  constructor(
    readonly period: GasPeriod,
    readonly limits: number[],
    readonly cuts: Cut[],
    public state?: FlowState,
    /** The region of the period before, whose tests are apt to be like this one's. */
    private readonly like?: Region,
  ) {}

  /** Tests one point, and cuts it off if it cannot be delivered. */
  test(gas: number[]): Nearest {
    const nearest = nearestDeliverable(this.period, gas, this.startFor(gas));
    this.state = nearest.state;
    this.tested.push(nearest);
    // Starting from what the top of the bands delivers, the bottom adds no cut that the top's implies.
    const atBottom = this.period.bottom && nearestDeliverable(this.period.bottom, nearest.gas, nearest.state);
    if (nearest.cut && nearest.cut.weights.join() !== atBottom?.cut?.weights.join())
      this.cuts.push(nearest.cut);
    if (!atBottom?.cut) return nearest;
    this.cuts.push(atBottom.cut);
    return atBottom;
  }

  /**
   * Tests corners of the part of the region between `low` and `high`: the lowest, the highest, then a spread. With
   * injections, the first two are the units high with the injections low, and the reverse.
   */
  probe(low = this.limits.map(() => 0), high = this.limits): void {
    if (this.period.gas.injections) this.probeAgainstInjections(low, high);
    for (let probe = 0, passes = 0; probe < PROBES.most && passes < PROBES.passes; probe++) {
      const gas = this.corner(this.direction(probe), low, high);
      if (!gas) return;
      const key = gas.join();
      if (!this.passed.has(key) && this.test(gas).cut) passes = 0;
      else {
        this.passed.add(key);
        passes++;
      }
    }
  }

  /** The known flow whose gas is most like some gas. */
  private startFor(gas: number[]): FlowState | undefined {
    const known = [...this.tested, ...(this.like?.tested ?? [])];
    const distances = known.map((other) => total(gas.map((each, unit) => (each - other.gas[unit]) ** 2)));
    return known[distances.indexOf(Math.min(...distances))]?.state ?? this.state;
  }

  /** A cut moves its corner, so each of the two is tested until it passes. */
  private probeAgainstInjections(low: number[], high: number[]): void {
    for (const sign of [1, -1]) {
      const direction = couplingsOf(this.period.gas.contract).map((coupling) => sign * coupling.direction);
      for (let tries = 0; tries < PROBES.passes; tries++) {
        const gas = this.corner(direction, low, high);
        if (!gas || !this.test(gas).cut) break;
      }
    }
  }

  /** The cuts that the units' own limits do not imply. */
  bindingCuts(): Cut[] {
    const most = (weights: number[]) =>
      weigh(
        weights.map((weight) => Math.max(0, weight)),
        this.limits,
      );
    return this.cuts.filter(({ weights, bound }) => most(weights) > bound);
  }

  /** Preferences among the units, from a low-discrepancy sequence. Where gas is forced, some want less of it. */
  private direction(probe: number): number[] {
    if (probe < 2) return this.limits.map(() => (probe === 0 ? -1 : 1));
    const forced = this.cuts.some(({ weights }) => weights.some((weight) => weight < 0));
    const least = forced && probe % 2 === 0 ? -0.7 : 0.05;
    return this.limits.map((_, unit) => least + ((probe * Math.sqrt(2 + 3 * unit) * (unit + Math.PI)) % 1));
  }

  private corner(direction: number[], low: number[], high: number[]): number[] | undefined {
    if (this.cuts.length === 0) return direction.map((wish, unit) => (wish > 0 ? high[unit] : low[unit]));
    const model = new Model();
    const gas = direction.map((_, unit) => model.variable({ min: low[unit], max: high[unit] }));
    const weighted = (weights: number[]) => sum(weights.map((weight, unit) => times(weight, gas[unit])));
    for (const { weights, bound } of this.cuts) model.atMost(weighted(weights), bound);
    model.minimise(times(-1, weighted(direction)));
    const solution = solve(model);
    return solution && gas.map((each) => solution.value(each));
  }
}
