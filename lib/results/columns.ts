// Written by `npm run components` from services/*/components. Do not edit.

/** Each table's columns after `day, period`, in the order of the file. */
export const TABLE_COLUMNS = {
  "power/units": ["id", "on", "output", "gas", "tripped", "reserve"],
  "power/renewables": ["id", "output"],
  "power/storage": ["id", "charge", "discharge", "level"],
  "power/electrolysers": ["id", "consumption", "gas"],
  "power/dc_lines": ["id", "flow", "loss"],
  "power/dispatchable_loads": ["id", "served"],
  "power/buses": ["id", "demand", "shed", "price"],
  "power/lines": ["id", "flow"],
  "power/demand": ["initial", "adjusted", "price_change"],
  "gas/nodes": ["id", "pressure", "price"],
  "gas/pipes": ["id", "flow"],
  "gas/resistors": ["id", "flow"],
  "gas/short_pipes": ["id", "flow"],
  "gas/valves": ["id", "flow", "open"],
  "gas/compressors": ["id", "flow", "ratio", "fuel"],
  "gas/regulators": ["id", "flow", "open"],
  "gas/wells": ["id", "output"],
  "gas/loads": ["id", "demand", "served"],
  "gas/offtakes": ["id", "limit", "delivered"],
  "gas/storage": ["id", "withdrawal", "level"],
  "gas/injections": ["id", "limit", "injected"],
} as const;

/** The columns that follow those, where any row has them. */
export const OPTIONAL_COLUMNS = {
  "power/units": [],
  "power/renewables": [],
  "power/storage": ["spill"],
  "power/electrolysers": [],
  "power/dc_lines": [],
  "power/dispatchable_loads": [],
  "power/buses": [],
  "power/lines": [],
  "power/demand": ["reserve_shortfall"],
  "gas/nodes": [],
  "gas/pipes": ["inflow", "outflow", "linepack"],
  "gas/resistors": [],
  "gas/short_pipes": [],
  "gas/valves": [],
  "gas/compressors": [],
  "gas/regulators": [],
  "gas/wells": [],
  "gas/loads": [],
  "gas/offtakes": [],
  "gas/storage": [],
  "gas/injections": [],
} as const;

/** The tables whose files are left out when they have no rows. */
export const RARE_TABLES: string[] = ["power/storage", "power/electrolysers", "power/dc_lines", "power/dispatchable_loads", "gas/resistors", "gas/short_pipes", "gas/valves", "gas/regulators", "gas/storage", "gas/injections"];

/** The tables that a day lacks where its case has no such component. */
export type OptionalTable = "power/storage" | "power/electrolysers" | "power/dc_lines" | "power/dispatchable_loads" | "gas/storage" | "gas/injections";
