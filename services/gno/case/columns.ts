import { limit, name, nonNegative, number, oneOf, optional, orElse } from "../../../lib/tables/fields.js";

const ends = { id: name, from: name, to: name };
const link = { ...ends, flow_max: limit };
const pipe = { ...ends, weymouth: number({ above: 0 }), flow_max: limit };

/** The gas half's tables, apart from `profiles`. */
export const GAS_COLUMNS = {
  nodes: { id: name, pressure_min: orElse(nonNegative, 0), pressure_max: limit },
  pipes: pipe,
  resistors: pipe,
  short_pipes: link,
  valves: link,
  compressors: {
    ...ends,
    ratio_min: orElse(nonNegative, 1),
    ratio_max: number({ above: 0 }),
    fuel_fraction: orElse(number({ min: 0, below: 1 }), 0),
    flow_max: optional(limit),
    reverse: optional(orElse(oneOf("none", "bypass", "compress"), "none")),
  },
  regulators: {
    ...ends,
    ratio_min: orElse(nonNegative, 0),
    ratio_max: orElse(nonNegative, 1),
    flow_max: optional(limit),
    reverse: optional(orElse(oneOf("none", "bypass"), "none")),
  },
  wells: { id: name, node: name, min: orElse(nonNegative, 0), max: limit, cost: orElse(number(), 0) },
  loads: { id: name, node: name, demand: nonNegative, profile: orElse(name, ""), price: orElse(number(), 0) },
  offtakes: { id: name, node: name, credit_rank: orElse(number({ min: 0 }), 0.5) },
};
