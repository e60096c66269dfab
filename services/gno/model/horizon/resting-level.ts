/**
 * On a cyclic day the GNO chooses what its pipes hold, and every later day must return to that, pipe by pipe. An empty
 * network has nothing to lend to a cold morning, and a full one cannot be filled again on a cold night. A cold day's
 * pressures also fall more steeply along the pipes, so returning to a mild day's strands gas in those near the wells.
 */
import { changesWithin } from "../../../../lib/case/changes.js";
import { unlessNoAnswer } from "../../../../lib/errors.js";
import { range, total } from "../../../../lib/numbers.js";
import type { GasPlan } from "../../../../lib/run/coupling.js";
import { type Expression, minus, sum, times } from "../../../../lib/solver/expression.js";
import { Model } from "../../../../lib/solver/model.js";
import { withSolver } from "../../../../lib/solver/solver.js";
import { dayTotal, horizonOf, profileAt } from "../../../../lib/time/horizon.js";
import { gasCouplings } from "../../case/couplings.js";
import { FIRST_LINEPACK } from "../../components/pipes.js";
import { gasAt } from "../period.js";
import { PRIORITY } from "../problems/period-problem.js";
import type { GasDay } from "../types.js";
import { levelIn } from "./aim.js";
import { addHorizonNetwork, type HorizonNetwork } from "./network.js";
import { HorizonSearch, LP } from "./search.js";

/** Where in its range of pressures a pipe rests when nothing else decides, from 0 at the lowest to 1 at the highest. */
const LEVEL = 0.7;
/** What missing a level costs for each unit of gas, as a share of the dearest gas. */
const PULL = 0.01;
/** The heaviest day is sought among this many, and must have this much more firm load than the cyclic one. */
const HEAVIEST = { among: 366, atLeast: 1.01 };
/**
 * Beside 1 for gas that the heaviest day's units burn as they do today: what their other gas is worth, and what the pull
 * to the usual levels counts for.
 */
const WORTH = { otherGas: 0.5, usualLevels: 0.01 };

/** By pipe, in the case's units. A pipe has an entry where the GNO chooses what it holds. */
export type RestingLevels = (number | undefined)[];

/** Each such pipe at the same place in its range, or where the day's aim rests. Only day 1 has any. */
export function usualLevels({ gas, carried, aim }: GasDay): RestingLevels {
  const nodes = new Map(gas.nodes.map((node) => [node.id, node]));
  const resting = (id: string) => {
    const { minPressure = 0, maxPressure = 0 } = nodes.get(id) ?? {};
    return minPressure + LEVEL * (maxPressure - minPressure);
  };
  return gas.pipes.map(({ id, from, to, linepack, initialLinepack }) =>
    linepack && initialLinepack === undefined && !carried?.pipes
      ? ((aim && levelIn(aim.least, FIRST_LINEPACK, id)) ?? (linepack * (resting(from) + resting(to))) / 2)
      : undefined,
  );
}

/** What a pipe holds when the horizon ends, in the case's units. */
function heldAtEnd({ networks, amountScale }: HorizonNetwork, pipe: number): Expression {
  return times(amountScale, networks[networks.length - 1].linepacks[pipe]?.level ?? 0);
}

/** A small cost that draws the pipes towards their levels. */
export function addPull(model: Model, network: HorizonNetwork, levels: RestingLevels): Expression {
  const misses = levels.flatMap((level, pipe) => {
    if (level === undefined || level === Infinity) return [];
    const [over, under] = [model.variable(), model.variable()];
    model.equal(times(1 / network.amountScale, minus(heldAtEnd(network, pipe), level)), minus(over, under));
    return [over, under];
  });
  return times(PULL, sum(misses));
}

/**
 * Where the GNO's profiles hold a heavier day: the levels that this day can rest at with its consumption, and from
 * which the heaviest day gives the units the largest share of that consumption. Both days are solved as one model.
 */
export function levelsForHeaviestDay(day: GasDay, consumption: GasPlan): RestingLevels | undefined {
  const usual = usualLevels(day);
  const heaviest = !day.aim && usual.some((level) => level !== undefined) && heaviestDay(day);
  if (!heaviest) return undefined;
  const model = new Model();
  const today = addHorizonNetwork(model, day, (t) => gasAt(consumption, t), "inside");
  const share = model.variable({ max: 1 });
  const worth: Expression[] = [];
  const gasFor = (t: number) =>
    gasCouplings(day.gas).map(({ maxGas, direction }, unit) => {
      if (direction < 0) return 0;
      const wanted = Math.min(maxGas, consumption[unit][t]) / today.flowScale;
      const other = model.variable({ max: maxGas / today.flowScale - wanted });
      worth.push(times(wanted, share), times(WORTH.otherGas, other));
      return times(today.flowScale, sum(times(wanted, share), other));
    });
  const later = addHorizonNetwork(model, heaviest, gasFor, "inside");
  const stranded = usual.flatMap((level, pipe) => {
    if (level === undefined) return [];
    const over = model.variable();
    model.equal(over, times(1 / today.amountScale, minus(heldAtEnd(later, pipe), heldAtEnd(today, pipe))));
    return over;
  });
  const shortfalls = [today, later].flatMap(({ firmShortfall, endShortfall }) => [
    firmShortfall,
    endShortfall,
  ]);
  const cost = sum(
    times(PRIORITY.request, sum(shortfalls)),
    stranded,
    times(-1, sum(worth)),
    times(WORTH.usualLevels, addPull(model, today, usual)),
  );
  const networks = [...today.networks, ...later.networks];
  const answer = unlessNoAnswer(() =>
    withSolver(
      model,
      (solver) =>
        new HorizonSearch(model, networks, (how) => solver.solve(how)).preferInterior().minimise(cost),
      LP,
    ),
  );
  if (!answer?.exact) return undefined;
  return usual.map((level, pipe) =>
    level === undefined ? level : answer.solution.value(heldAtEnd(today, pipe)),
  );
}

/** The later day with the most firm load, as if it were cyclic, where that is clearly more than this day's. */
function heaviestDay(today: GasDay): GasDay | undefined {
  const { contract, loads } = today.gas;
  const known = loads.reduce((most, { profile }) => Math.max(most, profile.length), 0);
  const firmLoad = (day: number) => {
    const horizon = horizonOf(contract, { day });
    if (day > today.day && horizon.elapsed + horizon.dayPeriods > known) return 0;
    const rates = horizon.periods.map((t) =>
      total(loads.map((load) => load.demand * profileAt(horizon, load.profile, t))),
    );
    return dayTotal(horizon, rates);
  };
  const days = Math.min(HEAVIEST.among, Math.ceil(known / contract.periodsPerDay));
  const firmLoads = range(days).map((later) => firmLoad(today.day + later));
  const most = Math.max(...firmLoads);
  if (!(most > HEAVIEST.atLeast * firmLoads[0])) return undefined;
  const settings = { ...today.settings, lookAhead: undefined };
  // It is taken with no changes, as those past today's horizon must not bear on today.
  const gas = changesWithin(today.gas, 0, 0);
  return { gas, ranks: today.ranks, day: today.day + firmLoads.indexOf(most), settings };
}
