import { clamp } from "../../../../lib/numbers.js";
import type { Unit } from "../../case/types.js";
import { shutdownCost, startupCost } from "../constraints/startup-costs.js";
import { heightOf, tangentAt, tangentPoints } from "../curve.js";
import { unitAt } from "../unit-changes.js";
import { reserveCeiling, shortestChosenRun, type UnitDay } from "../unit-variables.js";
import { type Convex, convexOf, isUnder, lowest, plus, plusKink, spread } from "./convex.js";

/** What a unit is paid for each MW, by period. The price of reserve is never negative. */
export interface Prices {
  energy: number[];
  reserve: number[];
}

/** One unit's day, within all of its own rules. */
export interface Plan {
  on: boolean[];
  output: number[];
  reserve: number[];
  /** Its cost less what it is paid. */
  loss: number;
}

/** A run that has lasted until period `t`. */
interface Run {
  t: number;
  /** The day's least loss so far, by the output in `t`. */
  loss: Convex;
  /** The most that output and reserve may add up to in `t`, apart from the ramp. */
  cap: number;
  /** The first period in which it may be off. */
  mayStop: number;
  /** The run one period earlier, with the best output then. */
  earlier?: Step;
  /** Set on a run that is only about to start: the rest that it follows. */
  rest?: Rest;
}

interface Step {
  run: Run;
  output: number;
}

/** A rest that began in period `since`. */
interface Rest {
  since: number;
  loss: number;
  /** The end of the run before it. */
  last?: Step;
}

/**
 * Finds the plan that pays a unit best at given prices, by dynamic programming over its runs and rests (Frangioni
 * and Gentile, Oper. Res. 54, 2006). It must allow all that the rows of `constraints/` allow, or bounds are wrong.
 */
export class UnitPlanner {
  /** The running cost, as tangents, at each corner between them. */
  private readonly costs: (Convex | undefined)[];
  private readonly startupCosts = new Map<number, number>();
  /** MW. No change of output is larger. */
  private readonly anyMove: number;

  constructor(
    private readonly day: UnitDay,
    error: number,
  ) {
    const { unit, changed, available, fuelPrices } = day;
    const usual = tangentsOf(unit, error);
    this.costs = available.map(({ on, floor, ceiling }, t) => {
      if (on === false) return undefined;
      const { corners, height } = changed ? tangentsOf(unitAt(day, t), error) : usual;
      return convexOf(floor, ceiling, corners, (output) => fuelPrices[t] * height(output));
    });
    const all = changed ?? [unit];
    const carried = day.before.output ?? unit.minOutput;
    this.anyMove =
      Math.max(carried, ...all.map(({ maxOutput }) => maxOutput)) -
      Math.min(carried, ...all.map(({ minOutput }) => minOutput));
  }

  /** It is `undefined` where the unit's rules contradict each other. */
  bestPlan(prices: Prices): Plan | undefined {
    const { before, available } = this.day;
    let runs = before.hours > 0 ? [this.carriedRun()] : [];
    let rests: Rest[] = [
      { since: Math.min(0, before.hours), loss: before.hours > 0 ? shutdownCost(this.day, 0) : 0 },
    ];
    for (const [t, cost] of this.costs.entries()) {
      const unit = unitAt(this.day, t);
      // Reserve fills the room over the output, so each MW of output forgoes its price.
      const margin = prices.energy[t] - prices.reserve[t];
      const hour = cost && { xs: cost.xs, ys: cost.ys.map((y, corner) => y - margin * cost.xs[corner]) };
      const start = hour && this.bestStart(rests, t);
      const open = start ? [...runs, start] : runs;
      const extend = (run: Run, cap: number) => hour && this.extend(run, hour, cap, prices.reserve[t]);
      const top = reserveCeiling(this.day, t);
      const goingOn = open.map((run) => extend(run, top));
      if (available[t].on) rests = [];
      const next = available[t + 1];
      if (next && !next.on) {
        const cap = next.tripped ? top : Math.min(top, unit.shutdownLimit);
        const last = open.map((run, index) => {
          if (run.mayStop > t + 1 && !next.tripped) return undefined;
          return cap === top ? goingOn[index] : extend(run, cap);
        });
        const rest = bestEnding(last);
        if (rest) rests.push({ ...rest, loss: rest.loss + shutdownCost(this.day, t + 1) });
      }
      runs = withoutBeaten(goingOn, t);
    }
    const best = [bestEnding(runs), ...rests].reduce((a, b) => (a && b && a.loss <= b.loss ? a : b));
    return best && this.trace(best);
  }

  private carriedRun(): Run {
    const [{ before }, unit] = [this.day, unitAt(this.day, 0)];
    const xs = before.output === undefined ? [unit.minOutput, unit.maxOutput] : [before.output];
    return { t: -1, loss: { xs, ys: xs.map(() => 0) }, cap: unit.maxOutput, mayStop: 0 };
  }

  /** A run that is about to start in `t`. */
  private bestStart(rests: Rest[], t: number): Run | undefined {
    const unit = unitAt(this.day, t);
    if (this.day.changed) this.startupCosts.clear();
    let best: Rest | undefined;
    let least = Infinity;
    for (const rest of rests) {
      const hoursOff = t - rest.since;
      if (hoursOff < Math.max(1, unit.minDown)) break;
      if (!this.startupCosts.has(hoursOff)) this.startupCosts.set(hoursOff, startupCost(unit, hoursOff));
      const loss = rest.loss + Number(this.startupCosts.get(hoursOff));
      if (loss < least) [best, least] = [rest, loss];
    }
    const loss = { xs: [unit.minOutput, unit.maxOutput], ys: [least, least] };
    return best && { t: t - 1, loss, cap: 0, mayStop: t + shortestChosenRun(this.day), rest: best };
  }

  /** The run one period later, with output and reserve under `limit`. */
  private extend(run: Run, hour: Convex, limit: number, reservePrice: number): Run | undefined {
    const cap = run.rest ? Math.min(limit, unitAt(this.day, run.t + 1).startupLimit) : limit;
    const { down, up } = this.rampsAfter(run);
    // Output and reserve can reach `up` over the last output, so it is that output which earns the reserve.
    const paid = plusKink(run.loss, cap - up, (output) => -reservePrice * Math.min(cap, output + up));
    const loss = plus(spread(paid, down, up), hour, cap);
    const earlier = { run, output: paid.xs[lowest(paid)] };
    return loss && { t: run.t + 1, loss, cap, mayStop: run.mayStop, earlier };
  }

  /** How far the output may fall and rise in a run's next period. */
  private rampsAfter({ t, rest }: Run): { down: number; up: number } {
    const { before, available } = this.day;
    const [unit, any] = [unitAt(this.day, t + 1), this.anyMove];
    if (rest || (t < 0 && before.output === undefined)) return { down: any, up: any };
    return {
      down: available[t + 1].tripped ? any : Math.min(any, unit.rampDown),
      up: Math.min(any, unit.rampUp),
    };
  }

  /** Follows the best choices back from the end of the day. */
  private trace(end: Rest): Plan {
    const zeros = this.costs.map(() => 0);
    const plan = { on: zeros.map(Boolean), output: zeros, reserve: [...zeros], loss: end.loss };
    let step = end.last;
    while (step?.run.earlier) {
      const { t, cap, earlier } = step.run;
      const { down, up } = this.rampsAfter(earlier.run);
      const before = clamp(earlier.output, step.output - up, step.output + down);
      plan.on[t] = true;
      plan.output[t] = step.output;
      plan.reserve[t] = Math.max(0, Math.min(cap, before + up) - step.output);
      step = earlier.run.rest ? earlier.run.rest.last : { run: earlier.run, output: before };
    }
    return plan;
  }
}

/** A curve as the highest of its tangents, with the corners between them. */
function tangentsOf(unit: Unit, error: number) {
  const tangents = [unit.minOutput, ...tangentPoints(unit, unit.maxOutput, error)].map((output) =>
    tangentAt(unit.curve, output),
  );
  const corners = tangents.slice(1).map((right, index) => {
    const left = tangents[index];
    const back = (right.value - heightOf(left, right.output)) / (right.slope - left.slope);
    // Where the slopes differ by rounding alone, the two may meet anywhere.
    return clamp(right.output - back, left.output, right.output);
  });
  const height = (output: number) => Math.max(...tangents.map((tangent) => heightOf(tangent, output)));
  return { corners, height };
}

/** The rest that follows the best of some runs. */
function bestEnding(runs: (Run | undefined)[]): Rest | undefined {
  let best: Rest | undefined;
  for (const run of runs) {
    if (!run) continue;
    const corner = lowest(run.loss);
    const loss = run.loss.ys[corner];
    if (!best || loss < best.loss)
      best = { since: run.t + 1, loss, last: { run, output: run.loss.xs[corner] } };
  }
  return best;
}

/** Drops each run that another beats at every output, and can stop as soon. */
function withoutBeaten(runs: (Run | undefined)[], t: number): Run[] {
  const beats = (one: Run, other: Run) =>
    one.mayStop <= Math.max(other.mayStop, t + 2) && isUnder(one.loss, other.loss);
  let kept: Run[] = [];
  for (const run of runs) {
    if (!run || kept.some((other) => beats(other, run))) continue;
    kept = kept.filter((other) => !beats(run, other));
    kept.push(run);
  }
  return kept;
}
