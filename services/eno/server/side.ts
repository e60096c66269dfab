import type { Side } from "../../../lib/operator/run-book.js";
import { checkHasDemandResponse } from "../case/demand-response.js";
import { readPowerCase } from "../case/read.js";
import type { PowerCase } from "../case/types.js";
import { carryPowerState, firstPowerState, type PowerState } from "./day.js";

/** How the ENO's run book reads the case in `own`, and carries it from day to day. */
export function powerSide(own: string, scratch?: string): Side<PowerCase, PowerState> {
  return {
    read({ powerVariant, demandResponse }, folder = own) {
      const power = readPowerCase(folder, powerVariant);
      if (demandResponse) checkHasDemandResponse(folder, power);
      return power;
    },
    files: { folder: own, side: "power", scratch },
    carryOver: carryPowerState,
    initialState: firstPowerState,
  };
}
