import type { Carried } from "../../../../lib/case/carried.js";
import { itemAt } from "../../../../lib/case/changes.js";
import { unlessNoAnswer } from "../../../../lib/errors.js";
import { total } from "../../../../lib/numbers.js";
import type { GasPlan } from "../../../../lib/run/coupling.js";
import { SHORT_OF_END_CONDITION } from "../../../../lib/run/notes.js";
import { type Expression, minus, sum, times } from "../../../../lib/solver/expression.js";
import type { Solution } from "../../../../lib/solver/solution.js";
import { horizonOf, withinDay } from "../../../../lib/time/horizon.js";
import { firstFew } from "../../../../lib/words.js";
import { FIRST_LINEPACK } from "../../components/pipes.js";
import { gasAt } from "../period.js";
import { conflictingLimits } from "../problems/conflict.js";
import { type Delivery, ROUNDING } from "../problems/delivery.js";
import { NOISE, PRIORITY } from "../problems/period-problem.js";
import type { FlowState } from "../solvers/flow-state.js";
import type { FlowAnswer } from "../solvers/sequential-lp.js";
import type { GasDay } from "../types.js";
import { addAim } from "./aim.js";
import { baselineOf, withHorizonProblem } from "./baseline.js";
import type { HorizonProblem } from "./problem.js";
import { addPull, levelsForHeaviestDay, type RestingLevels, usualLevels } from "./resting-level.js";

/** Gas for the look-ahead comes after the day's, and shortfalls that are within rounding before the wells' cost. */
const AFTER_THE_DAY = 3;

/** Sub-problem B's answer for the periods of the day. */
export interface HorizonDelivery {
  deliveries: Delivery[];
  /** For every period of the horizon. */
  states: FlowState[];
  /** What the pipes held before day 1, where the GNO chose that. */
  carried: Carried;
  notes: string[];
}

/** Eq. 34 for a whole horizon. The search is local, so a day only fails when it fails from each of the `starts`. */
export function deliverHorizon(
  day: GasDay,
  consumption: GasPlan,
  starts: Iterable<FlowState[] | undefined>,
): HorizonDelivery {
  let first: HorizonDelivery | undefined;
  for (const start of starts) {
    const delivery = withHorizonProblem(day, { pressureLimits: "exact", start }, (problem) =>
      deliver(problem, consumption, start !== undefined),
    );
    if (succeeds(delivery)) return delivery;
    first ??= delivery;
  }
  if (!day.lastOffer) return first as HorizonDelivery;
  // Less gas than was offered can put an end condition out of reach. The offer is then kept, and the miss is noted.
  const { firmShortfall, states } = baselineOf(day);
  const yielding = withHorizonProblem(day, { pressureLimits: "exact", start: states }, (problem) => {
    problem.hold({ firmShortfall });
    return deliver(problem, consumption, false);
  });
  return succeeds(yielding) ? yielding : (first as HorizonDelivery);
}

function succeeds({ deliveries }: HorizonDelivery): boolean {
  return deliveries.every(({ feasible }) => feasible);
}

/** The price of the dearest gas, by which costs are scaled. */
export function dearestSupply(day: GasDay): number {
  const { contract, wells, storage = [] } = day.gas;
  const { periods, elapsed } = horizonOf(contract, day);
  const supplies = periods.flatMap((t) =>
    [...wells, ...storage].map((supply) => itemAt(supply, elapsed + t)),
  );
  return supplies.reduce((most, { cost }) => Math.max(most, Math.abs(cost)), 0) || 1;
}

function deliver(problem: HorizonProblem, consumption: GasPlan, warm: boolean): HorizonDelivery {
  const { network, draws, day, model } = problem;
  const { horizon, flowScale } = network;
  problem.ask(consumption);
  const today = problem.deviation(draws.filter(({ t }) => t < horizon.dayPeriods));
  const later = problem.deviation(draws.filter(({ t }) => t >= horizon.dayPeriods));
  const missed = times(PRIORITY.request, today);
  const money = times(1 / (dearestSupply(day) * flowScale), network.supplyCost);
  const shortfalls = times(AFTER_THE_DAY, sum(later, network.firmShortfall, network.endShortfall));
  const aim = addAim(problem);
  const costWith = (levels: RestingLevels) =>
    sum(missed, shortfalls, money, addPull(model, network, levels), aim);
  const within = (miss: number, { exact, solution }: FlowAnswer) => exact && solution.value(today) <= miss;

  // A flow that is known to deliver may be the only one that does, so the first steps from it are short.
  let answer = warm
    ? problem.minimise(missed, { floor: 0, radius: 1e-4 })
    : problem.minimise(costWith(usualLevels(day)));
  const cheapest = !warm && within(NOISE, answer);
  if (!warm && !cheapest) answer = problem.minimise(missed, { floor: 0 });
  if (!within(ROUNDING, answer)) return read(problem, consumption, answer, money);

  const levels = levelsForHeaviestDay(day, problem.gasOf(answer.solution));
  if (levels || !cheapest) {
    const kept = model.atMost(today, Math.max(0, answer.solution.value(today)));
    const better = unlessNoAnswer(() => problem.minimise(costWith(levels ?? usualLevels(day))));
    if (better?.exact) answer = better;
    else problem.search.returnTo(answer, missed);
    model.drop(kept);
  }
  return read(problem, consumption, answer, money);
}

function read(
  problem: HorizonProblem,
  consumption: GasPlan,
  answer: FlowAnswer,
  money: Expression,
): HorizonDelivery {
  const { horizon, networks } = problem.network;
  const { solution, states, exact } = answer;
  const given = problem.gasOf(solution);
  const fits = withinDay(horizon, networks).map(({ wells }, t) => {
    const missed = solution.value(problem.deviation(problem.draws.filter((draw) => draw.t === t)));
    const [underrun, output] = (["underrun", "output"] as const).map((key) =>
      total(wells.map((well) => solution.value(well[key]))),
    );
    return Math.max(missed, underrun) <= Math.max(2 * NOISE, ROUNDING * output);
  });
  if (!exact && !fits.includes(false)) fits[0] = false;
  const feasible = !fits.includes(false);
  const conflict = feasible ? [] : conflictOf(problem, solution);
  const prices = feasible ? nodalPrices(problem, solution, money) : undefined;
  return {
    deliveries: fits.map((fit, t) => ({
      ...{ feasible: fit, network: networks[t], solution, state: states[t], conflict },
      delivered: gasAt(fit ? consumption : given, t),
      prices: prices?.[t] ?? networks[t].balances.map(() => 0),
    })),
    states,
    carried: firstLinepack(problem, solution),
    notes: endNotes(problem, solution),
  };
}

/** Only a limit that the flow rests on is named: a dual may also come from the edge of a trust region. */
function conflictOf({ network, search, model }: HorizonProblem, solution: Solution): string[] {
  search.linearise(0);
  const resting = network.limits.filter(({ on }) => {
    if ("row" in on) return true;
    const { min, max } = model.boundsOf(on);
    return solution.value(on) <= min + NOISE || solution.value(on) >= max - NOISE;
  });
  return conflictingLimits({ limits: resting }, solution);
}

/** What the last unit of gas at each node costs. Every offtake may fall very slightly, which frees it from a limit. */
function nodalPrices(problem: HorizonProblem, solution: Solution, money: Expression): number[][] {
  const { model, network, search, draws, day } = problem;
  const backOff = 10 * NOISE;
  model.bound(network.firmShortfall, 0, Infinity);
  for (const { taken, extra } of draws) {
    model.bound(taken, solution.value(taken) - backOff, solution.value(taken));
    model.fix(extra, solution.value(extra));
  }
  for (const { shortfalls, wells } of network.networks) {
    for (const short of shortfalls)
      model.bound(short, solution.value(short), solution.value(short) + backOff);
    for (const { underrun } of wells) model.fix(underrun, solution.value(underrun));
  }
  const priced = unlessNoAnswer(() => search.marginals(money)) ?? solution;
  const dearest = dearestSupply(day);
  return network.networks.map(({ balances }) => balances.map((row) => priced.dual(row) * dearest + 0));
}

/** Later horizons end with what a pipe held before day 1. Where the GNO chose that, it is handed on. */
function firstLinepack({ day, network }: HorizonProblem, solution: Solution): Carried {
  const chosen =
    day.carried?.[FIRST_LINEPACK] ??
    day.gas.pipes.flatMap(({ id, initialLinepack }, index): [string, number][] => {
      const stock = network.networks[0].linepacks[index];
      if (!stock || initialLinepack !== undefined) return [];
      return [[id, solution.value(minus(stock.level, stock.gain)) * network.amountScale]];
    });
  return chosen.length > 0 ? { [FIRST_LINEPACK]: chosen } : {};
}

function endNotes({ day, network }: HorizonProblem, solution: Solution): string[] {
  const missed = network.ends
    .filter(({ shortfall }) => solution.value(shortfall) > NOISE)
    .map(({ name, shortfall }) => {
      const amount = Number((solution.value(shortfall) * network.amountScale).toPrecision(6));
      return `${name} by ${amount} ${day.gas.contract.gasUnit}`;
    });
  return missed.length > 0 ? [`${SHORT_OF_END_CONDITION} ${firstFew(missed, ", ")}.`] : [];
}
