import {
  flag,
  limit,
  name,
  nonNegative,
  number,
  oneOf,
  optional,
  orElse,
} from "../../../lib/tables/fields.js";

const profile = orElse(name, "");
const hours = number({ min: 0, whole: true });

/** The power half's tables, apart from `profiles`. */
export const POWER_COLUMNS = {
  buses: { id: name },
  lines: {
    id: name,
    from: name,
    to: name,
    reactance: number(),
    limit,
    phase_shift: optional(orElse(number({ min: -360, max: 360 }), 0)),
  },
  units: {
    id: name,
    bus: name,
    fuel: oneOf("gas", "other"),
    p_min: orElse(number(), 0),
    p_max: number(),
    a: orElse(number(), undefined),
    b: orElse(number(), undefined),
    c: orElse(nonNegative, undefined),
    ramp_up: limit,
    ramp_down: limit,
    min_up: orElse(hours, 1),
    min_down: orElse(hours, 1),
    startup_cost: orElse(nonNegative, undefined),
    initial_hours: number({ whole: true }),
    initial_output: orElse(number(), undefined),
    startup_limit: optional(orElse(limit, undefined)),
    shutdown_limit: optional(orElse(limit, undefined)),
    must_run: optional(flag),
  },
  curves: { unit: name, output: number(), value: number() },
  startup_costs: { unit: name, hours_off: hours, cost: nonNegative },
  renewables: { id: name, bus: name, capacity: nonNegative, profile, min_profile: optional(profile) },
  loads: { id: name, bus: name, demand: number(), profile },
  reserves: { id: name, requirement: nonNegative, profile },
};
