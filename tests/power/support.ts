import { runSettingsSchema } from "../../lib/run/settings.js";

/** A unit with no rule that binds, at $10 a MWh. */
export function unit(id, changes = {}) {
  return {
    id,
    bus: "a",
    fuel: "other",
    minOutput: 0,
    maxOutput: 100,
    curve: linear(10),
    rampUp: Infinity,
    rampDown: Infinity,
    startupLimit: Infinity,
    shutdownLimit: Infinity,
    minUp: 1,
    minDown: 1,
    startupCosts: [],
    mustRun: false,
    initial: { hours: 24 },
    ...changes,
  };
}

/** An empty 100 MWh store with no losses and no limits on its power. */
export function store(id, changes = {}) {
  return {
    id,
    bus: "a",
    capacity: 100,
    initial: 0,
    final: 0,
    maxCharge: Infinity,
    maxDischarge: Infinity,
    chargeEfficiency: 1,
    dischargeEfficiency: 1,
    inflow: 0,
    profile: [1],
    cost: 0,
    ...changes,
  };
}

export function linear(b, a = 0) {
  return { kind: "quadratic", a, b, c: 0 };
}

export function line(id, from, to, changes = {}) {
  return { id, from, to, reactance: 0.1, limit: Infinity, phaseShift: 0, ...changes };
}

/** A day with `demand` MW at bus `a`, a period for each entry. Gas costs $1. */
export function dayOf(demand, units, { buses = ["a"], settings = {}, ...changes } = {}) {
  const coupling = units
    .filter(({ fuel }) => fuel === "gas")
    .map(({ id }) => ({ id, maxGas: 1e6, price: 1 }));
  const power = {
    contract: { name: "test", periodsPerDay: demand.length, gasUnit: "t", units: coupling },
    sheddingCost: 1000,
    baseMva: 100,
    buses: buses.map((id) => ({ id })),
    lines: [],
    units,
    renewables: [],
    loads: [{ id: "load", bus: "a", demand: 1, profile: demand }],
    reserves: [],
    ...changes,
  };
  const states = units.map(({ initial }) => initial);
  return { power, day: 1, states, settings: runSettingsSchema.parse(settings) };
}

/** One column of a table, for one id or for all, rounded to four decimals. */
export function column(schedule, table, name, id?) {
  return schedule.tables[`power/${table}`]
    .filter((row) => id === undefined || row.id === id)
    .map((row) => Math.round(row[name] * 1e4) / 1e4 + 0);
}
