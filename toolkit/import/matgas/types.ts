import type { GasNetwork } from "../gas/network.js";
import type { Entry } from "../matlab/struct.js";
import type { Notes } from "../notes.js";
import type { Scales } from "./scales.js";
import type { TableName } from "./tables.js";

/** A matgas file while it is being read. */
export interface Matgas {
  network: GasNetwork;
  scales: Scales;
  notes: Notes;
  junctions: Map<string, Entry>;
  /** A table's rows that are in service, and at junctions that are. */
  active(table: TableName): Entry[];
}
