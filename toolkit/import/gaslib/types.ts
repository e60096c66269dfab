import type { GasNetwork } from "../gas/network.js";
import type { Notes } from "../notes.js";
import type { Gas } from "./gas.js";
import type { Range } from "./scenario.js";

/** A GasLib network while it is being read. */
export interface GasLib {
  network: GasNetwork;
  gas: Gas;
  notes: Notes;
  pressures: Map<string, Range>;
}
