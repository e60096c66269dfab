import { parse } from "node:path";
import * as z from "zod";
import { refuse } from "../../lib/errors.js";
import type { Place } from "../../lib/tables/problems.js";
import { DraftHalf } from "./draft.js";
import { isObject, type JsonObject, shaped, unknownKeys } from "./json.js";
import type { Notes } from "./notes.js";
import { addCurve, lowerHull } from "./power/curves.js";
import { assumeSheddingCost } from "./power/shedding.js";

const BUS = "system";

const flag = z.union([z.literal([0, 1]), z.boolean()], "Expected 0 or 1").transform(Number);
const hours = z.int().min(0);
const series = z.array(z.number());
/** Passed on as it is, because a record schema would drop a unit named `__proto__`. */
const byName = z.custom<JsonObject>(isObject, "Expected an object with a key for each generator");

const Instance = z.object({
  time_periods: z.int().min(1),
  demand: series,
  reserves: series.optional(),
  thermal_generators: byName,
  renewable_generators: byName.optional(),
});

const Thermal = z.object({
  name: z.unknown().optional(),
  must_run: flag,
  power_output_minimum: z.number(),
  power_output_maximum: z.number(),
  ramp_up_limit: z.number(),
  ramp_down_limit: z.number(),
  ramp_startup_limit: z.number(),
  ramp_shutdown_limit: z.number(),
  time_up_minimum: hours,
  time_down_minimum: hours,
  power_output_t0: z.number(),
  unit_on_t0: flag,
  time_up_t0: hours,
  time_down_t0: hours,
  startup: z.array(z.object({ lag: hours, cost: z.number() })),
  piecewise_production: z.array(z.object({ mw: z.number(), cost: z.number() })).min(1),
});

const Renewable = z.object({
  name: z.unknown().optional(),
  power_output_minimum: series,
  power_output_maximum: series,
});

/** A pglib-uc instance as a power half with one bus, whose day is the instance's whole horizon. */
export function readPglibUc(file: string, json: unknown, notes: Notes): DraftHalf {
  const read = <T>(schema: z.ZodObject & z.ZodType<T>, value: unknown, ...path: string[]): T => {
    for (const key of unknownKeys(schema, value))
      notes.warn("Keys that the format does not define are left out, so the cost may differ.", key);
    return shaped<T>(schema, value, file, path);
  };
  const instance = read(Instance, json);
  const half = new DraftHalf(parse(file).name, file);
  half.periodsPerDay = instance.time_periods;
  half.add("buses", { file }, { id: BUS });
  notes.assumed(`The format has no grid, so all is at one bus. A day is its ${instance.time_periods} hours.`);

  const [at, reserveAt] = ["demand", "reserves"].map((column) => ({ file, column }));
  const demand = peak(instance.demand);
  half.add("loads", at, {
    id: "demand",
    bus: BUS,
    demand,
    profile: addShape(half, at, "demand", instance.demand, demand),
  });
  if (instance.reserves?.some((value) => value !== 0)) {
    const requirement = peak(instance.reserves);
    const profile = addShape(half, reserveAt, "reserve", instance.reserves, requirement);
    half.add("reserves", reserveAt, { id: "spinning", requirement, profile });
  }
  for (const [id, value] of Object.entries(instance.renewable_generators ?? {})) {
    const at = { file, column: `renewable_generators.${id}` };
    addRenewable(half, at, id, read(Renewable, value, at.column));
  }
  const marginalCosts = Object.entries(instance.thermal_generators).map(([id, value]) => {
    const at = { file, column: `thermal_generators.${id}` };
    return addThermal(half, at, id, read(Thermal, value, at.column), notes);
  });
  assumeSheddingCost(half, marginalCosts, notes);
  return half;
}

function peak(values: number[]): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/** Adds `values / size` as a profile, and returns its name. */
function addShape(half: DraftHalf, at: Place, name: string, values: number[], size: number): string {
  if (values.length !== half.periodsPerDay) {
    refuse(
      at,
      `There are ${values.length} values for ${half.periodsPerDay} periods.`,
      "Give one for each period.",
    );
  }
  return half.addProfile(
    name,
    values.map((value) => value / (size || 1)),
  );
}

function addRenewable(half: DraftHalf, at: Place, id: string, unit: z.infer<typeof Renewable>): void {
  const { power_output_minimum: min, power_output_maximum: max } = unit;
  const capacity = peak([...min, ...max]);
  const profile = addShape(half, at, `max_${id}`, max, capacity);
  const min_profile = peak(min) > 0 ? addShape(half, at, `min_${id}`, min, capacity) : "";
  half.add("renewables", at, { id, bus: BUS, capacity, profile, min_profile });
}

/** Returns the unit's highest marginal cost. */
function addThermal(
  half: DraftHalf,
  at: Place,
  id: string,
  unit: z.infer<typeof Thermal>,
  notes: Notes,
): number {
  const { power_output_minimum: min, power_output_maximum: max, startup, unit_on_t0: on } = unit;
  const points = unit.piecewise_production
    .map(({ mw, cost }) => ({ output: mw, value: cost }))
    .sort((a, b) => a.output - b.output || a.value - b.value)
    .filter(({ output }, i, sorted) => i === 0 || output > sorted[i - 1].output);
  const { hull, excess } = lowerHull(points);
  if (excess > 1e-9)
    notes.ignored("Cost points above a convex curve, which pglib-uc's model never uses either.", id);
  if (Math.abs(hull[0].output - min) + Math.abs(hull[hull.length - 1].output - max) > 1e-6) {
    notes.assumed("A cost curve that does not end at the unit's limits is cut or extended to them.", id);
  }
  const cost = addCurve(half, at, id, hull);

  const stepped = startup.length > 1;
  for (const { lag, cost } of stepped ? startup : [])
    half.add("startup_costs", at, { unit: id, hours_off: lag, cost });
  const hoursSoFar = on ? unit.time_up_t0 : unit.time_down_t0;
  if (hoursSoFar === 0) notes.assumed("A unit that has been on or off for 0 hours has been so for 1.", id);

  half.add("units", at, {
    id,
    bus: BUS,
    fuel: "other",
    p_min: min,
    p_max: max,
    ...cost.cells,
    ramp_up: unit.ramp_up_limit,
    ramp_down: unit.ramp_down_limit,
    min_up: Math.max(1, unit.time_up_minimum),
    min_down: Math.max(1, unit.time_down_minimum),
    startup_cost: stepped ? undefined : (startup.at(0)?.cost ?? 0),
    initial_hours: (on ? 1 : -1) * Math.max(1, hoursSoFar),
    initial_output: on ? unit.power_output_t0 : 0,
    // pglib-uc's ramps act on the output above the minimum, so they also bind a start and a stop.
    startup_limit: Math.min(unit.ramp_startup_limit, min + unit.ramp_up_limit, max),
    shutdown_limit: Math.min(unit.ramp_shutdown_limit, min + unit.ramp_down_limit, max),
    must_run: unit.must_run,
  });
  return cost.marginal;
}
