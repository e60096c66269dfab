import { component } from "../../../lib/case/component.js";
import { column, nonNegative, oneOf, optional, orElse } from "../../../lib/tables/fields.js";
import type { Regulator } from "../case/types.js";
import type { Frame, Meter } from "../model/network/frame.js";
import {
  activity,
  addStation,
  bypassesOf,
  type Mode,
  readStations,
  STATION_CHANGES,
  STATION_ENDS,
  STATION_FLOW_MAX,
  type StationVariables,
  WORKING_PRESSURES,
} from "./station.js";

export const regulators = component({
  table: "regulators",
  noun: "regulator",
  about: "An open regulator keeps its pressure ratio within limits. A closed one carries nothing.",
  columns: {
    ...STATION_ENDS,
    ratio_min: column(orElse(nonNegative, 0), "Least outlet over inlet pressure."),
    ratio_max: column(orElse(nonNegative, 1), "Greatest outlet over inlet pressure."),
    flow_max: STATION_FLOW_MAX,
    reverse: column(
      optional(orElse(oneOf("none", "bypass"), "none")),
      "Flow from `to` to `from`: `none`, or `bypass` (equal pressures).",
    ),
    ...WORKING_PRESSURES,
  },
  changes: STATION_CHANGES,
  read: (table, reading): Regulator[] =>
    readStations(table, reading).map((station, index) => ({
      ...station,
      reverse: table.rows[index].values.reverse,
    })),
  results: {
    rare: true,
    about: "`open` is 0 or 1.",
    columns: ["flow", "open"],
    cells: ({ flow, flag, regulators, period }: Meter & { regulators: StationVariables[] }, index) => ({
      flow: flow(regulators[index].flow),
      open: period.gas.regulators[index].out ? 0 : flag(activity(regulators[index])),
    }),
  },
});

/** A regulator may also close. */
export function addRegulator(frame: Frame, regulator: Regulator): StationVariables {
  const forward: Mode = { ...regulator, direction: 1, fuelFraction: 0 };
  const modes = [forward, ...bypassesOf(regulator)];
  const station = addStation(frame, "regulator", regulator, modes, true);
  frame.model.atMost(activity(station), 1);
  return station;
}
