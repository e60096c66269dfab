/** What the GNO runs in its solver threads for ADMM. */
import type { GasOffer, GasPlan } from "../../../lib/run/coupling.js";
import type { HorizonOffer } from "../model/horizon/checked-limits.js";
import { reviseHorizon } from "../model/horizon/shared-limits.js";
import { worthByRank } from "../model/limits.js";
import { gasAt, gasPeriods, holdsGas } from "../model/period.js";
import { contractMaximums } from "../model/problems/period-problem.js";
import { checkedRegion } from "../model/shared-limits/fall-back.js";
import { Region } from "../model/shared-limits/region.js";
import { offerOf } from "../model/shared-limits.js";
import type { FlowState } from "../model/solvers/flow-state.js";
import type { GasDay } from "../model/types.js";

export { settleGas as dispatchGas } from "../model/bands/settle.js";
export { solveGasStep } from "./step.js";

/** Limits that can be delivered all at once: as much of `wanted` as fits, and any room that is left. */
export function checkLimits(day: GasDay, wanted: GasPlan, earlier?: GasOffer): HorizonOffer {
  if (holdsGas(day.gas)) return reviseHorizon(day, earlier ?? { limits: wanted, shared: [] }, wanted, true);
  let state: FlowState | undefined;
  const regions = gasPeriods(day).map((period, t) => {
    const cuts = earlier?.shared.filter((limit) => limit.t === t) ?? [];
    const region = new Region(period, contractMaximums(period), cuts, state);
    region.test(gasAt(wanted, t));
    state = region.state;
    return checkedRegion(region, gasAt(wanted, t), worthByRank(day, t));
  });
  return offerOf(regions);
}
