import { component } from "../../../lib/case/component.js";
import { column, nonNegative, number, oneOf, optional, orElse } from "../../../lib/tables/fields.js";
import type { Compressor } from "../case/types.js";
import type { Frame, Meter } from "../model/network/frame.js";
import { SHUT } from "./link.js";
import {
  activity,
  addStation,
  bypassesOf,
  hasWorkingPressures,
  type Mode,
  readStations,
  STATION_CHANGES,
  STATION_ENDS,
  STATION_FLOW_MAX,
  type StationVariables,
  WORKING_PRESSURES,
} from "./station.js";

export const compressors = component({
  table: "compressors",
  noun: "compressor",
  columns: {
    ...STATION_ENDS,
    ratio_min: column(orElse(nonNegative, 1), "Least outlet over inlet pressure."),
    ratio_max: column(number({ above: 0 }), "Greatest outlet over inlet pressure."),
    fuel_fraction: column(
      orElse(number({ min: 0, below: 1 }), 0),
      "Share of the flow that is burnt at the inlet, below 1.",
    ),
    flow_max: STATION_FLOW_MAX,
    reverse: column(
      optional(orElse(oneOf("none", "bypass", "compress"), "none")),
      "Flow from `to` to `from`: `none`, `bypass` (equal pressures, no fuel) or `compress`.",
    ),
    ...WORKING_PRESSURES,
  },
  changes: {
    columns: { ...STATION_CHANGES.columns, fuel_fraction: "higher" },
    outage: {
      ...SHUT,
      means: `${SHUT.means} For one that is bypassed, set both ratios to 1 and \`fuel_fraction\` to 0.`,
    },
  },
  read: (table, reading): Compressor[] =>
    readStations(table, reading).map((station, index) => {
      const { fuel_fraction, reverse } = table.rows[index].values;
      return { ...station, fuelFraction: fuel_fraction, reverse };
    }),
  results: {
    about: "`ratio` is outlet over inlet pressure, in the direction that the compressor works.",
    columns: ["flow", "ratio", "fuel"],
    cells({ flow, flag, pressure, period, compressors }: Meter & { compressors: StationVariables[] }, index) {
      const { modes, fuel } = compressors[index];
      const { inlet, outlet } = modes.find(({ active }) => flag(active)) ?? modes[0];
      const { minRatio } = period.gas.compressors[index];
      const ratio = pressure(inlet) > 0 ? pressure(outlet) / pressure(inlet) : minRatio;
      return { flow: flow(compressors[index].flow), ratio, fuel: flow(fuel) };
    },
  },
});

/** A compressor is always in one of its modes, unless it has working pressures: then it may also close. */
export function addCompressor(frame: Frame, compressor: Compressor): StationVariables {
  const forward: Mode = { ...compressor, direction: 1 };
  const others: Mode[] =
    compressor.reverse === "compress" ? [{ ...forward, direction: -1 }] : bypassesOf(compressor);
  const mayClose = hasWorkingPressures(compressor);
  const station = addStation(
    frame,
    "compressor",
    compressor,
    [forward, ...others],
    mayClose || others.length > 0,
  );
  if (mayClose) frame.model.atMost(activity(station), 1);
  else if (others.length > 0) frame.model.equal(activity(station), 1);
  return station;
}
