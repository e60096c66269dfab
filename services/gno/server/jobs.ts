/** What the GNO runs in its solver threads. */
import "../../../lib/solver/warm-up.js";

export { settleGas as dispatchGas } from "../model/bands/settle.js";
export { grantNominations, offerLimits } from "../model/limits.js";
export { offerSharedLimits, reviseSharedLimits } from "../model/shared-limits.js";
