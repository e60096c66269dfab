import type { Arc } from "../gas/network.js";
import type { Entry } from "../matlab/struct.js";
import type { Matgas } from "./types.js";

/** By `directionality`. */
const REVERSE = ["compress", "none", "bypass"] as const;

/** Files write "no limit" on a compressor's power as a number at least this large. */
const UNLIMITED_POWER = 1e20;

export function addConnections(matgas: Matgas): void {
  const { network, scales, notes, active } = matgas;
  const arc = (row: Entry) => arcOf(row, scales.flow);

  for (const row of active("pipe")) {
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
    for (const end of ["fr_junction", "to_junction"]) noteOwnLimits(matgas, row, "pipe", end, "");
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
  for (const row of active("compressor")) {
    const ratios = { min: row.number("c_ratio_min"), max: row.number("c_ratio_max") };
    network.compressor(arc(row), ratios, REVERSE[row.oneOf("directionality", [0, 1, 2], 0)]);
    if (row.limit("power_max", Infinity) < UNLIMITED_POWER) {
      notes.ignored(
        "Limits on compressors' power, which may lower what the network can carry.",
        row.id("id"),
      );
    }
    noteOwnLimits(matgas, row, "compressor", "fr_junction", "inlet_");
    noteOwnLimits(matgas, row, "compressor", "to_junction", "outlet_");
  }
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

function noteOwnLimits(
  { junctions, notes }: Matgas,
  row: Entry,
  table: string,
  end: string,
  prefix: string,
): void {
  const [min, max] = [row.limit(`${prefix}p_min`, 0), row.limit(`${prefix}p_max`, Infinity)];
  const junction = junctions.get(row.id(end));
  if (junction && (min > junction.limit("p_min") || max < junction.limit("p_max"))) {
    notes.ignored(`A ${table}'s own pressure limits, where tighter than its junctions'.`, row.id("id"));
  }
}
