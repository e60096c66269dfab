import { checkEnds, checkOrder } from "../../../lib/case/checks.js";
import type { Reading } from "../../../lib/case/component.js";
import { type Expression, minus, sum, times, type Variable } from "../../../lib/solver/expression.js";
import { column, ID, limit, name, nonNegative, optional, orElse } from "../../../lib/tables/fields.js";
import type { Table, Values } from "../../../lib/tables/table.js";
import type { Compressor, Regulator, WorkingPressures } from "../case/types.js";
import { type Frame, pressureExponent, type Square, SWITCHED_FLOW } from "../model/network/frame.js";
import { capName, type LINK_COLUMNS, linkOf, SHUT } from "./link.js";

const END = column(name, "Inlet and outlet nodes.");

export const STATION_ENDS = { id: ID, from: END, to: END };
export const STATION_FLOW_MAX = column(optional(limit), "Cap on the flow.", "gas/h");
const workingLimit = (meaning: string) =>
  column(
    optional(orElse(nonNegative, undefined, "no limit")),
    `${meaning} while it [works](gas-model.md#working-pressures).`,
    "pressure",
  );
export const WORKING_PRESSURES = {
  inlet_min: workingLimit("Lowest inlet pressure"),
  outlet_max: workingLimit("Highest outlet pressure"),
};
export const STATION_CHANGES = {
  columns: { ratio_min: "higher", ratio_max: "lower", flow_max: "lower" },
  outage: SHUT,
} as const;

type StationValues = Values<typeof LINK_COLUMNS & typeof WORKING_PRESSURES> & {
  ratio_min: number;
  ratio_max: number;
};

/** What compressors and regulators have in common, by row. */
export function readStations(table: Table<StationValues>, { tables }: Reading) {
  checkEnds(table, tables.nodes);
  checkOrder(table, "ratio_min", "ratio_max");
  return table.rows.map(({ values }) => ({
    ...linkOf(values),
    minRatio: values.ratio_min,
    maxRatio: values.ratio_max,
    ...(values.inlet_min !== undefined && { minInlet: values.inlet_min }),
    ...(values.outlet_max !== undefined && { maxOutlet: values.outlet_max }),
  }));
}

/** One way in which a compressor or a regulator can work. */
export interface Mode extends WorkingPressures {
  direction: 1 | -1;
  minRatio: number;
  maxRatio: number;
  fuelFraction: number;
}

export interface StationVariables {
  flow: Expression;
  fuel: Expression;
  /** `active` is a binary, or 1 where the station has no choice. */
  modes: { active: Variable | 1; inlet: Square; outlet: Square }[];
}

export const BYPASS: Mode = { direction: -1, minRatio: 1, maxRatio: 1, fuelFraction: 0 };
const FORWARD_BYPASS: Mode = { ...BYPASS, direction: 1 };

export function hasWorkingPressures({ minInlet, maxOutlet }: WorkingPressures): boolean {
  return minInlet !== undefined || maxOutlet !== undefined;
}

/** A bypass is also the way forwards past a station whose working pressures are not met. */
export function bypassesOf(station: Compressor | Regulator): Mode[] {
  if (station.reverse !== "bypass") return [];
  return hasWorkingPressures(station) ? [BYPASS, FORWARD_BYPASS] : [BYPASS];
}

/** 1 when the station works in any mode. */
export function activity({ modes }: StationVariables): Expression {
  return sum(modes.map(({ active }) => active));
}

export function addStation(
  frame: Frame,
  kind: "compressor" | "regulator",
  station: Compressor | Regulator,
  modes: Mode[],
  switched: boolean,
): StationVariables {
  const { model, period, inject, limits } = frame;
  const { id, from, to, maxFlow, out } = station;
  const parts = modes.map((mode) => {
    const [start, end] = mode.direction === 1 ? [from, to] : [to, from];
    const carried = model.variable({ max: maxFlow / period.flowScale });
    const active = switched ? model.binary() : (1 as const);
    if (switched) model.atMost(carried, times(SWITCHED_FLOW, active));
    limits.push({
      on: carried,
      lower: switched ? undefined : `${kind} ${id} is one-way`,
      upper: capName(kind, station),
    });
    inject(start, times(-1 - mode.fuelFraction, carried));
    inject(end, carried);
    const part = { active, inlet: frame.square(start), outlet: frame.square(end) };
    if (!out) {
      const name = mode === BYPASS || mode === FORWARD_BYPASS ? `${kind} ${id} in bypass,` : `${kind} ${id}`;
      addRatios(frame, name, mode, part);
      addWorkingPressures(frame, name, mode, part);
    }
    return {
      ...part,
      carried,
      flow: times(mode.direction, carried),
      fuel: times(mode.fuelFraction, carried),
    };
  });
  const binaries = parts.flatMap(({ active, carried }) => (active === 1 ? [] : [{ active, carried }]));
  if (switched)
    frame.choices.push({ modes: binaries, mayClose: kind === "regulator" || hasWorkingPressures(station) });
  return { flow: sum(parts.map(({ flow }) => flow)), fuel: sum(parts.map(({ fuel }) => fuel)), modes: parts };
}

/** Keeps the inlet and the outlet within the station's own limits while the mode is active. */
function addWorkingPressures(
  { model, period, limits }: Frame,
  name: string,
  { minInlet = 0, maxOutlet = Infinity }: Mode,
  { active, inlet, outlet }: StationVariables["modes"][number],
): void {
  const [least, most] = [minInlet, maxOutlet].map(
    (limit) => (limit / period.pressureScale) ** pressureExponent(period),
  );
  if (least > inlet.min) {
    const on = model.atLeast(inlet.value, sum(inlet.min, times(least - inlet.min, active)));
    limits.push({ on, lower: `${name} inlet_min ${minInlet}` });
  }
  if (most < outlet.max) {
    const on = model.atMost(outlet.value, minus(outlet.max, times(outlet.max - most, active)));
    limits.push({ on, upper: `${name} outlet_max ${maxOutlet}` });
  }
}

/** Keeps outlet over inlet pressure between the ratios while the mode is active. */
function addRatios(
  { model, period, limits }: Frame,
  name: string,
  { minRatio, maxRatio }: Mode,
  { active, inlet, outlet }: StationVariables["modes"][number],
): void {
  const exponent = pressureExponent(period);
  const idle = minus(1, active);
  const mostUnder = minRatio ** exponent * inlet.max - outlet.min;
  if (mostUnder > 0) {
    const on = model.atLeast(
      minus(outlet.value, times(minRatio ** exponent, inlet.value)),
      times(-mostUnder, idle),
    );
    limits.push({ on, lower: `${name} ratio_min ${minRatio}` });
  }
  const mostOver = outlet.max - maxRatio ** exponent * inlet.min;
  if (maxRatio < Infinity && mostOver > 0) {
    const on = model.atMost(
      minus(outlet.value, times(maxRatio ** exponent, inlet.value)),
      times(mostOver, idle),
    );
    limits.push({ on, upper: `${name} ratio_max ${maxRatio}` });
  }
}
