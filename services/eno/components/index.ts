import type { ComponentsOf } from "../../../lib/case/component.js";
import type { PowerCase } from "../case/types.js";
import { buses } from "./buses.js";
import { contingencies } from "./contingencies.js";
import { dcLines } from "./dc-lines.js";
import { dispatchableLoads } from "./dispatchable-loads.js";
import { electrolysers } from "./electrolysers.js";
import { lines } from "./lines.js";
import { loads } from "./loads.js";
import { renewables } from "./renewables.js";
import { reserves } from "./reserves.js";
import { storage } from "./storage.js";
import { units } from "./units.js";

/** The components that join the model through their own `add`. */
export const DEVICES = { renewables, storage, electrolysers, dcLines, dispatchableLoads };

/** The power half's components, in the order in which they are read. */
export const POWER_COMPONENTS = {
  buses,
  lines,
  contingencies,
  units,
  ...DEVICES,
  loads,
  reserves,
} satisfies ComponentsOf<PowerCase>;

/** Those that have a result table, in the order of a result. */
export const POWER_RESULTS = { units, ...DEVICES, buses, lines, loads };
