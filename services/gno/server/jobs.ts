/** What the GNO runs in its solver threads. */
export { settleGas } from "../model/bands/settle.js";
export { dispatchGas } from "../model/dispatch.js";
export { grantNominations, offerLimits } from "../model/limits.js";
export { offerSharedLimits, reviseSharedLimits } from "../model/shared-limits.js";
