import { total } from "../../../lib/numbers.js";
import {
  allSharedLimits,
  type GasOffer,
  type GasPlan,
  limitsWithinDay,
  padded,
  type SharedLimit,
  type SpanningLimit,
} from "../../../lib/run/coupling.js";
import { sum, type Variable } from "../../../lib/solver/expression.js";
import { Model } from "../../../lib/solver/model.js";
import { withinDay, withoutLookAhead } from "../../../lib/time/horizon.js";
import { type Commitment, solveCommitment } from "./commitment.js";
import { explainConflict } from "./conflict.js";
import { addReserveGasLimits } from "./constraints/reserve-gas.js";
import { addSharedLimits } from "./constraints/shared-limits.js";
import type { Stops } from "./effort.js";
import { addPowerProblem, type PowerOptions, type PowerProblem } from "./problem.js";
import { readSchedule } from "./read-schedule.js";
import { strandedGasNotes } from "./stranded-gas.js";
import type { PowerDay, PowerSchedule } from "./types.js";

const TOLERANCE = 1e-6;

/**
 * Limits that span periods make the search of the whole model several times slower, and it seldom finds a better
 * schedule. So it ends soon after its first node, and under many of them it runs only to close a wide gap.
 */
function stopsUnder(spanning: SpanningLimit[]): Stops {
  return { work: 5_000, ...(spanning.length > 4 && { settleFor: 0.05 }) };
}

const REFUTED_NOTE =
  "The solver claimed a bound above the cost of this schedule. The claim was set aside, and the gap does not rest on it.";

export const NO_LOOK_AHEAD_NOTE =
  "No schedule was found for the look-ahead, so the day was planned without it.";

/** The cheapest of the schedules that overrun the shared limits least. Gas for reserve is no reason to overrun one. */
function solveNearest(
  problem: PowerProblem,
  overruns: Variable[],
  unfuelled?: Variable,
): Commitment | undefined {
  const { model } = problem;
  const cost = model.objective;
  for (const overrun of overruns) model.bound(overrun, 0, Infinity);
  if (unfuelled) model.bound(unfuelled, 0, Infinity);
  model.minimise(sum(overruns));
  const nearest = solveCommitment(problem, { anyFinalLevels: true });
  if (!nearest) return undefined;
  for (const overrun of overruns) model.bound(overrun, 0, nearest.solution.value(overrun) * (1 + TOLERANCE));
  if (unfuelled) model.fix(unfuelled, 0);
  model.minimise(cost);
  return solveCommitment(problem);
}

function overrunNotes(limits: SpanningLimit[], consumption: GasPlan): string[] {
  const missed = limits.filter(({ terms, bound }) => {
    const taken = terms.map(({ t, unit, weight }) => weight * consumption[unit][t]);
    return total(taken) - bound > TOLERANCE * taken.reduce((most, gas) => Math.max(most, Math.abs(gas)), 1);
  });
  const periods = [...new Set(missed.flatMap(({ terms }) => terms.map(({ t }) => t + 1)))].sort(
    (a, b) => a - b,
  );
  if (periods.length === 0) return [];
  return [`The units could not keep to the shared gas limits in period ${periods.join(", ")}.`];
}

/** `[unit][t]`: whether a schedule has the unit on. */
export function commitmentOf({ power: { units } }: PowerDay, { tables }: PowerSchedule): boolean[][] {
  return units.map((_, unit) =>
    tables["power/demand"].map((_, t) => tables["power/units"][t * units.length + unit].on === 1),
  );
}

/** Solves the power side alone. A day with no schedule throws a `SolveError` that says why. */
export function solvePowerDay(
  day: PowerDay,
  options: PowerOptions,
  shared: SharedLimit[] = [],
  spanning?: SpanningLimit[],
  start?: boolean[][],
): PowerSchedule {
  const problem = addPowerProblem(new Model(), day, options);
  const overruns = addSharedLimits(problem.model, shared, problem.gas, spanning);
  const limits = allSharedLimits({ shared, spanning });
  const unfuelled = addReserveGasLimits(problem, limits, overruns);
  const alone = overruns.length === 0;
  const commitment =
    solveCommitment(problem, { alone, start, stops: spanning && stopsUnder(spanning) }) ??
    (!alone && solveNearest(problem, overruns, unfuelled));
  const { horizon } = problem.forecast;
  if (!commitment) {
    const dayAlone = withoutLookAhead(day.power.contract, day);
    if (!dayAlone) throw explainConflict(day, options, limits);
    const short = solvePowerDay(dayAlone, options, [], limitsWithinDay(limits, horizon.dayPeriods));
    const consumption = padded(short.consumption, horizon.periods.length);
    const withReserve = short.withReserve && padded(short.withReserve, horizon.periods.length);
    return { ...short, consumption, withReserve, notes: [...short.notes, NO_LOOK_AHEAD_NOTE] };
  }
  const schedule = readSchedule(problem, commitment);
  return {
    ...schedule,
    notes: [
      ...strandedGasNotes(
        day.power,
        options.limits?.map((gas) => withinDay(horizon, gas)),
      ),
      ...schedule.notes,
      ...overrunNotes(
        limitsWithinDay(limits, horizon.dayPeriods, schedule.consumption),
        schedule.consumption,
      ),
      ...(commitment.refuted ? [REFUTED_NOTE] : []),
    ],
  };
}

/**
 * The cheapest schedule within an offer. With no offer, only the contract's `maxGas` limits the gas. The search may
 * start from the same day's schedule within an `earlier` offer.
 */
export function scheduleDay(day: PowerDay, offer?: GasOffer, earlier?: PowerSchedule): PowerSchedule {
  const start = earlier && commitmentOf(day, earlier);
  return solvePowerDay(day, { limits: offer?.limits }, offer?.shared, offer?.spanning, start);
}
