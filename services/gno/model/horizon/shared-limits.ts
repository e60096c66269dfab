import {
  allSharedLimits,
  type GasOffer,
  type GasPlan,
  type SpanningLimit,
} from "../../../../lib/run/coupling.js";
import type { GasDay } from "../types.js";
import { withHorizonProblem } from "./baseline.js";
import { checkedOffer } from "./checked-limits.js";
import { nearestPlan, offerOf } from "./cuts.js";
import { maximumPlan } from "./limits.js";
import { probeCorners, probePlans } from "./probes.js";

/** A day's first offer: the contract's maximums, with the cuts that probing finds, near the `remembered` plan if any. */
export function offerHorizon(day: GasDay, remembered?: GasPlan): GasOffer {
  const limits = maximumPlan(day);
  return withHorizonProblem(day, { pressureLimits: "inside" }, (problem) => {
    const cuts: SpanningLimit[] = [];
    probeCorners(problem, limits, cuts);
    if (cuts.length > 0) {
      const near =
        remembered &&
        limits.map((row, unit) => row.map((most, t) => Math.min(most, remembered[unit]?.[t] ?? 0)));
      probePlans(problem, limits, cuts, near && nearestPlan(problem, near, true).gas);
    }
    return offerOf(limits, cuts);
  });
}

/** The next offer after a consumption could not be delivered. A `final` one has limits that were checked. */
export function reviseHorizon(day: GasDay, offer: GasOffer, refused: GasPlan, final: boolean): GasOffer {
  return withHorizonProblem(day, { pressureLimits: "inside" }, (problem) => {
    const cuts = allSharedLimits(offer);
    if (final || day.spanningLimits === false) return checkedOffer(problem, refused, cuts);
    const { cut, gas } = nearestPlan(problem, refused);
    if (cut) cuts.push(cut);
    probePlans(problem, offer.limits, cuts, gas);
    return offerOf(offer.limits, cuts);
  });
}
