import type { Side } from "../../../lib/operator/run-book.js";
import { readGasCase } from "../case/read.js";
import type { GasCase } from "../case/types.js";
import { carryGasState, firstGasState, type GasState } from "./day.js";

/** How the GNO's run book reads the case in `own`, and carries it from day to day. */
export function gasSide(own: string, scratch?: string): Side<GasCase, GasState> {
  return {
    read: ({ gasVariant }, folder = own) => readGasCase(folder, gasVariant),
    files: { folder: own, side: "gas", scratch },
    carryOver: carryGasState,
    initialState: firstGasState,
  };
}
