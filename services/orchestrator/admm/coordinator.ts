import { meanPrice, type Penalty } from "../../../lib/admm/penalty.js";
import type { Terms } from "../../../lib/messages/gas.js";
import { clamp, range, total } from "../../../lib/numbers.js";
import type { GasPlan } from "../../../lib/run/coupling.js";
import type { AdmmIteration } from "../../../lib/run/result.js";

/** Root mean squares: the sides' disagreement in shares of `maxGas`, and the prices' error in shares of themselves. */
const TOLERANCE = { primal: 1e-3, dual: 1e-2 };
/** The relaxed phase only has to find rough prices, so it ends within this many times the tolerance. */
const RELAXED_LOOSENESS = 5;
/**
 * The most relaxed iterations, and those after which a commitment that the sides cannot agree on is decided again.
 * Where gas is held from period to period, one price answers for many hours and takes longer to find.
 */
const PACE = { steady: { relaxed: 4, recommitAfter: 12 }, tied: { relaxed: 50, recommitAfter: 24 } };
/** Residual balancing, for each period. Steps stop shrinking after `freeIterations`, which ends any cycling. */
const STEP = { first: 4, least: 0.05, most: 1e4, factor: 3, imbalance: 2, freeIterations: 100 };

export interface Sides {
  power(round: number, penalty: Penalty, commitRound: number): Promise<GasPlan>;
  gas(round: number, penalty: Penalty): Promise<GasPlan>;
}

interface AdmmOptions {
  consensus: boolean;
  maxIterations: number;
  /** The first periods, on which the sides must agree. Those of a look-ahead are iterated too, but decide nothing. */
  dayPeriods?: number;
  /** Whether the GNO holds gas from period to period. */
  tiedPeriods?: boolean;
}

export interface AdmmOutcome {
  converged: boolean;
  iterations: AdmmIteration[];
  /** The ENO's last iterate. */
  gas: GasPlan;
  prices: number[][];
}

const rootMeanSquare = (values: number[]) =>
  Math.sqrt(total(values.map((value) => value ** 2)) / (values.length || 1));

/** Iterates until both sides want the same gas. With `consensus` they solve at once; without, they take turns. */
export async function coordinate(
  { units, periodsPerDay }: Terms,
  sides: Sides,
  { consensus, maxIterations, dayPeriods = periodsPerDay, tiedPeriods }: AdmmOptions,
): Promise<AdmmOutcome> {
  const periods = range(periodsPerDay);
  const table = (cell: (unit: number, t: number) => number) =>
    units.map((_, unit) => periods.map((t) => cell(unit, t)));
  const share = (unit: number, gas: number) => gas / (units[unit].maxGas || 1);
  const priceUnit = meanPrice(units);
  let targets = table(() => 0);
  let prices = table(() => 0);
  let steps = periods.map(() => STEP.first);
  const priceLevel = (t: number) => Math.max(1, rootMeanSquare(prices.map((row) => row[t])) / priceUnit);
  const pace = tiedPeriods ? PACE.tied : PACE.steady;
  const lastRelaxed = clamp(maxIterations / 4, PACE.steady.relaxed, pace.relaxed);
  let commitRound = 0;
  let firstCommit = 0;
  const iterations: AdmmIteration[] = [];

  for (let round = 1; ; round++) {
    // The first round has no target yet: the ENO says what it would like, and the GNO answers that.
    const atOnce = consensus && round > 1;
    // Steps that a long relaxed phase has grown would hold each unit near its relaxed gas, and so run at its minimum
    // a unit that was half on.
    const largest = (t: number) =>
      round === 1 ? 0 : tiedPeriods && round === firstCommit ? priceLevel(t) : Infinity;
    const wanting = sides.power(
      round,
      { targets, prices, steps: steps.map((step, t) => Math.min(step, largest(t))) },
      commitRound,
    );
    const paid = table((unit, t) => -prices[unit][t]);
    const giving = sides.gas(round, { targets: atOnce ? targets : await wanting, prices: paid, steps });
    const [wanted, given] = await Promise.all([wanting, giving]);

    const next = atOnce ? table((unit, t) => (wanted[unit][t] + given[unit][t]) / 2) : given;
    const apart = table((unit, t) => share(unit, wanted[unit][t] - given[unit][t]));
    prices = table(
      (unit, t) => prices[unit][t] + steps[t] * priceUnit * share(unit, wanted[unit][t] - next[unit][t]),
    );
    const primal = periods.map((t) => rootMeanSquare(apart.map((row) => row[t])));
    const dual = periods.map((t) => {
      const moved = units.map((_, unit) => (round > 1 ? share(unit, next[unit][t] - targets[unit][t]) : 0));
      return (steps[t] * rootMeanSquare(moved)) / priceLevel(t);
    });
    const [primalResidual, dualResidual] = [primal, dual].map((each) =>
      rootMeanSquare(each.slice(0, dayPeriods)),
    );
    iterations.push({
      iteration: round,
      primalResidual,
      dualResidual,
      stepSize: total(steps.slice(0, dayPeriods)) / dayPeriods,
    });
    targets = next;

    const error = Math.max(primalResidual / TOLERANCE.primal, dualResidual / TOLERANCE.dual);
    const converged = commitRound > 0 && error <= 1;
    if (converged || round === maxIterations) return { converged, iterations, gas: wanted, prices };

    const decide =
      commitRound === 0
        ? (round > 1 && error <= RELAXED_LOOSENESS) || round >= lastRelaxed
        : round - commitRound >= pace.recommitAfter && primalResidual > RELAXED_LOOSENESS * TOLERANCE.primal;
    if (decide) commitRound = round + 1;
    firstCommit ||= commitRound;
    steps = steps.map((step, t) =>
      balance(step, primal[t] / TOLERANCE.primal, dual[t] / TOLERANCE.dual, round),
    );
  }
}

/** Grows a step while the sides stay apart, and shrinks it while they creep along together. */
function balance(step: number, primal: number, dual: number, round: number): number {
  const [larger, smaller] = [Math.max(primal, dual), Math.max(Math.min(primal, dual), 1e-9)];
  if (larger <= 1 || larger <= STEP.imbalance * smaller) return step;
  const factor = Math.min(STEP.factor, Math.sqrt(larger / smaller));
  if (primal > dual) return Math.min(step * factor, STEP.most);
  return round <= STEP.freeIterations ? Math.max(step / factor, STEP.least) : step;
}
