import type { ComponentsOf } from "../../../lib/case/component.js";
import type { GasCase } from "../case/types.js";
import { compressors } from "./compressors.js";
import { injections } from "./injections.js";
import { loads } from "./loads.js";
import { nodes } from "./nodes.js";
import { offtakes } from "./offtakes.js";
import { pipes, resistors } from "./pipes.js";
import { regulators } from "./regulators.js";
import { shortPipes } from "./short-pipes.js";
import { storage } from "./storage.js";
import { valves } from "./valves.js";
import { wells } from "./wells.js";

export { addCompressor } from "./compressors.js";
export { addFirmLoads } from "./loads.js";
export { addPressures } from "./nodes.js";
export { addOfftakes } from "./offtakes.js";
export { addLinepack, addPipe, dropOf, type PipeVariables } from "./pipes.js";
export { addRegulator } from "./regulators.js";
export { addShortPipe } from "./short-pipes.js";
export { activity, type StationVariables } from "./station.js";
export { addStore } from "./storage.js";
export { addValve } from "./valves.js";
export { addWells, type WellVariables } from "./wells.js";

/** The gas half's components, in the order in which they are read. */
export const GAS_COMPONENTS = {
  nodes,
  pipes,
  resistors,
  shortPipes,
  valves,
  compressors,
  regulators,
  wells,
  loads,
  offtakes,
  storage,
  injections,
} satisfies ComponentsOf<GasCase>;
