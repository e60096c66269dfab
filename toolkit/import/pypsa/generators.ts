import { total } from "../../../lib/numbers.js";
import { MAX_ROWS } from "../../../lib/tables/sheet.js";
import { figure } from "../notes.js";
import { assumeSheddingCost } from "../power/shedding.js";
import { GENERATORS } from "./attributes.js";
import type { ItemOf, ItemWith } from "./folder.js";
import { combine, highest, lowest, type Series, varies } from "./item.js";
import type { Network } from "./network.js";

type Generator = ItemOf<typeof GENERATORS>;

/** Per MWh. Models give wind and sun such costs only to choose which to curtail first. */
const TOKEN_COST = 0.1;

/** What a generator gives to its bus, in MW. That is its `sign` times its dispatch. */
interface Output {
  size: number;
  min: Series;
  max: Series;
}

export function addGenerators(network: Network): void {
  const { half, notes } = network;
  const generators = network.components("generators", GENERATORS);
  const forecasts = total(
    generators.map((each) => (isRenewable(each, TOKEN_COST) ? each.over("p_max_pu").length : 0)),
  );
  // A unit's forecast takes a row of changes for each period, and a renewable's only a column of profiles.
  const negligible = forecasts > MAX_ROWS / 2 ? TOKEN_COST : 0;
  const marginalCosts = generators.map((generator) => {
    const output = outputOf(network, generator);
    if (output.size === 0) {
      notes.ignored("Generators with no capacity.", generator.name);
      half.outOfService.add(generator.name);
    } else if (isRenewable(generator, negligible)) addRenewable(network, generator, output);
    else return addUnit(network, generator, output);
    return 0;
  });
  assumeSheddingCost(half, marginalCosts, notes);
}

/** A renewable has a forecast, and no cost or rule. */
function isRenewable(generator: Generator, negligibleCost: number): boolean {
  const { committable, sign } = generator.values;
  return (
    !committable &&
    sign === 1 &&
    varies(generator.over("p_max_pu")) &&
    lowest(generator.over("p_min_pu")) >= 0 &&
    generator.over("p_set").every(Number.isNaN) &&
    generator.over("marginal_cost").every((cost) => Math.abs(cost) <= negligibleCost) &&
    highest(generator.over("marginal_cost_quadratic")) === 0 &&
    !hasRamps(generator)
  );
}

function hasRamps(generator: Generator): boolean {
  return (
    Math.min(lowest(generator.over("ramp_limit_up")), lowest(generator.over("ramp_limit_down"))) < Infinity
  );
}

function outputOf(network: Network, generator: Generator): Output {
  const { name, sign, committable } = generator.values;
  if (sign === 0) generator.refuse(["sign"], "A sign of 0 gives no power.", "Write 1, or -1 for a consumer.");
  const capacity = network.finite(network.capacity("generators", "p", generator), name);
  const fixed = generator.over("p_set");
  if (committable && !fixed.every(Number.isNaN))
    network.leftOut("the p_set of a committable generator", name);
  const [min, max] = dispatchLimits(generator, capacity, committable ? [NaN] : fixed, committable);
  const [low, high] = (sign > 0 ? [min, max] : [max, min]).map((limit) =>
    limit.map((power) => sign * power + 0),
  );
  return { size: Math.abs(sign) * capacity, min: low, max: high };
}

/** The least and the most that a generator or a link dispatches. A set point that is not NaN is both. */
export function dispatchLimits(
  item: ItemWith<Pick<typeof GENERATORS, "name" | "p_min_pu" | "p_max_pu" | "p_set">>,
  capacity: number,
  fixed: Series,
  mayStop = false,
): Series[] {
  const [min, max] = [item.over("p_min_pu"), item.over("p_max_pu")].map((shares) =>
    shares.map((share) => share && share * capacity),
  );
  const crossed = combine([min, max], (low, high) => low - high).findIndex((excess) => excess > 0);
  if (crossed >= 0 && !mayStop)
    item.refuse(
      ["p_min_pu", "p_max_pu"],
      "p_min_pu is above p_max_pu.",
      "Lower the one, or raise the other.",
      crossed,
    );
  const outside = combine([fixed, min, max], (set, low, high) => Math.max(low - set, set - high)).findIndex(
    (by) => by > 1e-6,
  );
  if (outside >= 0) {
    const [low, high] = [min, max].map((limit) => figure(limit[outside % limit.length]));
    item.refuse(
      ["p_set"],
      `p_set is outside the limits of ${low} and ${high} MW.`,
      "Bring it within them, or leave it empty.",
      outside,
    );
  }
  return [min, max].map((limit) => combine([fixed, limit], (set, own) => (Number.isNaN(set) ? own : set)));
}

function addRenewable(network: Network, generator: Generator, { size }: Output): void {
  const { name: id, bus } = generator.values;
  if (generator.over("marginal_cost").some(Boolean))
    network.notes.warn(`To fit this many snapshots, marginal costs of up to ${TOKEN_COST} are left out.`, id);
  const least = generator.over("p_min_pu");
  network.add("renewables", generator, {
    id,
    bus,
    capacity: size,
    profile: network.profile(`max_${id}`, generator.over("p_max_pu")),
    min_profile: highest(least) > 0 ? network.profile(`min_${id}`, least) : "",
  });
}

/** Returns the unit's highest marginal cost. */
function addUnit(network: Network, generator: Generator, output: Output): number {
  const { name: id, bus, sign, committable, p_init, up_time_before } = generator.values;
  const { hours, calendar } = network.snapshots;
  const b = generator.over("marginal_cost").map((cost) => cost / sign + 0);
  const c = generator.over("marginal_cost_quadratic").map((cost) => cost / sign ** 2);
  const ramps = [generator.over("ramp_limit_up"), generator.over("ramp_limit_down")];
  const [ramp_up, ramp_down] = (sign > 0 ? ramps : ramps.toReversed()).map((shares) =>
    shares.map((share) => (share * output.size) / hours),
  );
  if (hasRamps(generator) && hours * 60 > (calendar.periodMinutes ?? 60))
    network.notes.warn("A snapshot's ramp is spread over its periods, where PyPSA takes it in one step.", id);

  // A committable generator is off while its minimum is above its maximum.
  const available = combine([output.min, output.max], (min, max) => Number(min <= max));
  const p_min = combine([output.min, output.max], Math.min);
  const rules = committable ? commitmentOf(network, generator, output.size, highest(p_min)) : ALWAYS_ON;
  const knownOutput = rules.initial_hours > 0 && up_time_before > 0 && !Number.isNaN(p_init);
  network.add(
    "units",
    generator,
    {
      id,
      bus,
      fuel: "other",
      p_min,
      p_max: output.max,
      b,
      c,
      ramp_up,
      ramp_down,
      available,
      ...rules,
      initial_output: knownOutput ? sign * p_init : undefined,
    },
    // A link to gas takes the unit's least and greatest burn from its own row.
    { p_min: lowest(p_min), p_max: highest(output.max), available: 1 },
  );
  return highest(b.map(Math.abs)) + 2 * highest(c) * output.size;
}

const ALWAYS_ON = { a: 0, initial_hours: 1, startup_limit: Infinity, shutdown_limit: Infinity, must_run: 1 };

/** PyPSA counts times in snapshots, and a case in whole hours. */
function commitmentOf(network: Network, generator: Generator, size: number, minimum: number) {
  const { notes, snapshots } = network;
  const { name, min_up_time, min_down_time, up_time_before, down_time_before, ...values } = generator.values;
  const inHours = (count: number, round: (hours: number) => number) => {
    const hours = Number((count * snapshots.hours).toFixed(6));
    if (hours % 1 !== 0) notes.warn("Up and down times are rounded to whole hours.", name);
    return round(hours);
  };
  const least = (count: number) =>
    count <= 1 && snapshots.hours < 1 ? 0 : inHours(Math.max(1, count), Math.ceil);
  const resting = down_time_before > 0 && down_time_before < min_down_time;
  if (resting && up_time_before > 0)
    notes.warn(
      "These have both an up_time_before, which is 1 by default, and down time left. They start off.",
      name,
    );
  const on = up_time_before > 0 && !resting;
  const [served, needed] = on ? [up_time_before, min_up_time] : [down_time_before || Infinity, min_down_time];
  const soFar = Math.max(1, served >= needed ? least(needed) : inHours(served, Math.floor));

  const [startup_limit, shutdown_limit] = [values.ramp_limit_start_up, values.ramp_limit_shut_down].map(
    (share) => {
      if (share * size < minimum)
        notes.warn(
          "A start-up or shut-down ramp under the minimum output is raised to it. PyPSA would never start or stop these.",
          name,
        );
      return Math.max(share * size, minimum);
    },
  );
  if (values.sign < 0 && Math.min(startup_limit, shutdown_limit) < Infinity)
    network.leftOut("the start-up and shut-down ramps of a consumer", name);
  if (values.p_nom_mod > 0) network.leftOut("committing a generator in modules of p_nom_mod", name);
  return {
    a: generator.over("stand_by_cost"),
    min_up: least(min_up_time),
    min_down: least(min_down_time),
    startup_cost: values.start_up_cost,
    shutdown_cost: values.shut_down_cost || undefined,
    initial_hours: on ? soFar : -soFar,
    startup_limit,
    shutdown_limit,
  };
}
