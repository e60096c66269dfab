/** The attributes of PyPSA's components that bear on a dispatch, with PyPSA's defaults. */
import { type Field, flag, limit, name, number, optional, orElse } from "../../../lib/tables/fields.js";

export interface Attribute<T> extends Field<T> {
  fallback?: T;
  /** A file `COMPONENTS-ATTRIBUTE.csv` may give it for each snapshot. */
  varies?: boolean;
  /** The model has no place for it, so any value but its default is a warning. */
  unmodelled?: boolean;
}

export type Attributes = Record<string, Attribute<unknown>> & { name: Field<string> };

/** pandas writes a missing value as nothing, and reads these as missing too. */
export const isMissing = (text: string) => /^(nan|n\/a|na|none|null|)$/i.test(text);

function withDefault<T>(field: Field<T>, fallback: T): Attribute<T> {
  return {
    numeric: field.numeric,
    optional: true,
    fallback,
    read: (text, ...rest) => (isMissing(text) ? fallback : field.read(text, ...rest)),
  };
}

const unbounded: Field<number> = {
  numeric: true,
  read(text, ...rest) {
    if (!/^[+-]?inf(inity)?$/i.test(text)) return number().read(text, ...rest);
    return text.startsWith("-") ? -Infinity : Infinity;
  },
};

export const figure = (fallback: number, range?: Parameters<typeof number>[0]) =>
  withDefault(number(range), fallback);
export const text = optional(orElse(name, ""));
const series = (...terms: Parameters<typeof figure>) => ({ ...figure(...terms), varies: true });
const unmodelled = <T>(attribute: Attribute<T>): Attribute<T> => ({ ...attribute, unmodelled: true });
const snapshots = (fallback: number) => figure(fallback, { min: 0, whole: true });
const OFF = withDefault(flag, false);
const UNSET = NaN;
const RAMP = withDefault(limit, Infinity);

/** `p_nom`, `s_nom` or `e_nom`, and what an investment model says of it. */
function sized<P extends "p" | "s" | "e">(p: P) {
  return {
    name,
    active: withDefault(flag, true),
    ...({
      [`${p}_nom`]: withDefault(limit, 0),
      [`${p}_nom_min`]: figure(0, { min: 0 }),
      [`${p}_nom_max`]: withDefault(limit, Infinity),
      [`${p}_nom_set`]: figure(UNSET, { min: 0 }),
      [`${p}_nom_opt`]: withDefault(unbounded, UNSET),
    } as Record<`${P}_nom${"" | "_min" | "_max" | "_set" | "_opt"}`, Attribute<number>>),
    ...({ [`${p}_nom_extendable`]: OFF } as Record<`${P}_nom_extendable`, Attribute<boolean>>),
  };
}

export const BUSES = { name, v_nom: figure(1, { above: 0 }), carrier: optional(orElse(name, "AC")) };

export const LOADS = { name, bus: name, active: withDefault(flag, true), p_set: series(0), sign: figure(-1) };

const BRANCH = {
  ...sized("s"),
  bus0: name,
  bus1: name,
  type: text,
  x: figure(0),
  r: figure(0),
  s_max_pu: series(1, { min: 0 }),
  num_parallel: figure(1, { min: 0 }),
};

export const LINES = { ...BRANCH, length: figure(0, { min: 0 }) };

export const TRANSFORMERS = {
  ...BRANCH,
  tap_ratio: figure(1, { above: 0 }),
  tap_position: figure(0),
  phase_shift: series(0),
  phase_shift_min: unmodelled(figure(0)),
  phase_shift_max: unmodelled(figure(0)),
};

export const LINE_TYPES = { name, r_per_length: figure(0), x_per_length: figure(0) };

export const TRANSFORMER_TYPES = {
  name,
  s_nom: number({ above: 0 }),
  vsc: figure(0, { min: 0 }),
  vscr: figure(0, { min: 0 }),
  phase_shift: figure(0),
  tap_neutral: figure(0),
  tap_step: figure(0),
};

const DISPATCHED = {
  ...sized("p"),
  p_min_pu: series(0),
  p_max_pu: series(1),
  p_set: series(UNSET),
  marginal_cost: series(0),
  maintainable: unmodelled(OFF),
};

export const GENERATORS = {
  ...DISPATCHED,
  bus: name,
  sign: figure(1),
  marginal_cost_quadratic: series(0, { min: 0 }),
  committable: OFF,
  p_nom_mod: figure(0),
  start_up_cost: figure(0, { min: 0 }),
  shut_down_cost: figure(0, { min: 0 }),
  stand_by_cost: series(0),
  min_up_time: snapshots(0),
  min_down_time: snapshots(0),
  up_time_before: snapshots(1),
  down_time_before: snapshots(0),
  p_init: figure(UNSET),
  ramp_limit_up: { ...RAMP, varies: true },
  ramp_limit_down: { ...RAMP, varies: true },
  ramp_limit_start_up: RAMP,
  ramp_limit_shut_down: RAMP,
  e_sum_min: unmodelled(withDefault(unbounded, -Infinity)),
  e_sum_max: unmodelled(withDefault(unbounded, Infinity)),
};

export const LINKS = {
  ...DISPATCHED,
  bus0: name,
  bus1: name,
  efficiency: series(1),
  ...{ bus2: unmodelled(withDefault(name, "")), bus3: unmodelled(withDefault(name, "")) },
  bus4: unmodelled(withDefault(name, "")),
  marginal_cost_quadratic: unmodelled(series(0)),
  committable: unmodelled(OFF),
  ramp_limit_up: unmodelled({ ...RAMP, varies: true }),
  ramp_limit_down: unmodelled({ ...RAMP, varies: true }),
  delay: unmodelled(figure(0)),
};

const HOLDER = {
  bus: name,
  sign: unmodelled(figure(1)),
  p_set: unmodelled(series(UNSET)),
  standing_loss: unmodelled(series(0)),
  marginal_cost_quadratic: unmodelled(series(0)),
  marginal_cost_storage: unmodelled(series(0)),
};

export const STORAGE_UNITS = {
  ...sized("p"),
  ...HOLDER,
  p_min_pu: series(-1, { max: 0 }),
  p_max_pu: series(1, { min: 0 }),
  max_hours: figure(1, { min: 0 }),
  efficiency_store: series(1, { min: 0, max: 1 }),
  efficiency_dispatch: series(1, { above: 0, max: 1 }),
  inflow: series(0),
  marginal_cost: series(0),
  state_of_charge_initial: figure(0, { min: 0 }),
  cyclic_state_of_charge: OFF,
  state_of_charge: series(UNSET),
  state_of_charge_set: unmodelled(series(UNSET)),
  p_dispatch_set: unmodelled(series(UNSET)),
  p_store_set: unmodelled(series(UNSET)),
  spill_cost: unmodelled(series(0)),
};

export const STORES = {
  ...sized("e"),
  ...HOLDER,
  e_min_pu: series(0),
  e_max_pu: series(1),
  e_initial: figure(0),
  e_cyclic: OFF,
  e: series(UNSET),
  e_set: unmodelled(series(UNSET)),
  marginal_cost: unmodelled(series(0)),
};

/** PyPSA's other attributes. They serve investment or AC power flow, describe, or hold results. */
const INERT = [
  "type carrier control unit location generator sub_network weight x y length terrain_factor model references",
  "capital_cost overnight_cost discount_rate fom_cost build_year lifetime [pse]_nom_mod \\w+_per_period",
  "efficiency\\d* q_set v_mag_pu\\w* v_ang\\w* v_nom\\w* [bg] [xrbg]_pu(_eff)? tap_(side|min|max) f_nom pfe i0",
  "c_per_length i_nom mounting cross_section maintenance\\w* cyclic_delay p_init (start_up|shut_down|stand_by)_cost",
  "min_(up|down)_time (up|down)_time_before ramp_limit_(start_up|shut_down) phase_shift_opt",
  "[pq]\\d* p_dispatch p_store spill status start_up shut_down marginal_price mu_\\w+ n_mod",
];
const INERT_NAME = new RegExp(`^(${INERT.join(" ").replaceAll(" ", "|")})$`);

export const isInert = (attribute: string) => INERT_NAME.test(attribute);
