import type { Arc } from "../gas/network.js";
import type { Entry } from "../matlab/struct.js";
import { applyPressureRatings } from "./ratings.js";
import type { Matgas } from "./types.js";

/** By `directionality`. */
const REVERSE = ["compress", "none", "bypass"] as const;

/** Files write "no limit" on a compressor's power as a number at least this large. */
const UNLIMITED_POWER = 1e20;

export function addConnections(matgas: Matgas): void {
  const { network, scales, notes, active } = matgas;
  const arc = (row: Entry) => arcOf(row, scales.flow);

  const pipes = active("pipe");
  for (const row of pipes) {
    const diameter = row.positive("diameter") * scales.diameter;
    const drag = (row.number("friction_factor") * row.number("length") * scales.length) / diameter;
    network.resistance(
      "pipes",
      arc(row),
      drag,
      diameter,
      scales.soundSpeed,
      row.number("length") * scales.length,
    );
  }
  for (const row of active("resistor")) {
    const diameter = row.positive("diameter") * scales.diameter;
    network.resistance("resistors", arc(row), row.number("drag"), diameter, scales.soundSpeed);
    notes.assumed("A resistor's loss uses the gas's density at line pressure, not at standard pressure.");
  }
  for (const row of active("loss_resistor")) {
    network.passage("short_pipes", { ...arc(row), id: `loss_resistor_${row.id("id")}` });
    notes.warn(
      "The model has no fixed pressure loss, so these loss resistors are short pipes.",
      row.id("id"),
    );
  }
  for (const row of active("short_pipe")) network.passage("short_pipes", arc(row));
  for (const row of active("valve")) network.passage("valves", arc(row));
  for (const row of active("regulator")) {
    network.regulator(arc(row), {
      min: row.number("reduction_factor_min"),
      max: row.number("reduction_factor_max"),
    });
  }
  const compressors = active("compressor");
  for (const row of compressors) {
    const ratios = { min: row.number("c_ratio_min"), max: row.number("c_ratio_max") };
    network.compressor(arc(row), ratios, REVERSE[row.oneOf("directionality", [0, 1, 2], 0)]);
    if (row.limit("power_max", Infinity) < UNLIMITED_POWER) {
      notes.warn(
        "Limits on compressors' power are left out, so the network may carry too much.",
        row.id("id"),
      );
    }
  }
  applyPressureRatings(matgas, pipes, compressors);
}

function arcOf(row: Entry, flowScale: number): Arc {
  const direction = row.oneOf("flow_direction", [-1, 0, 1], 0);
  const forwardOnly = row.oneOf("is_bidirectional", [0, 1], 1) === 0 || direction === 1;
  return {
    at: row.at,
    id: row.id("id"),
    from: row.id("fr_junction"),
    to: row.id("to_junction"),
    minFlow: Math.max(row.limit("flow_min", -Infinity) * flowScale, forwardOnly ? 0 : -Infinity),
    maxFlow: Math.min(row.limit("flow_max", Infinity) * flowScale, direction === -1 ? 0 : Infinity),
  };
}
