import {
  allSharedLimits,
  type GasOffer,
  type GasPlan,
  type SpanningLimit,
} from "../../../../lib/run/coupling.js";
import { edgesOf } from "../bands/edges.js";
import type { GasDay } from "../types.js";
import { withHorizonProblem } from "./baseline.js";
import { anchoredOffer, checkedOffer, type HorizonOffer } from "./checked-limits.js";
import { nearestPlan, offerOf, statesMinimum } from "./cuts.js";
import { maximumPlan } from "./limits.js";
import { probeCorners, probePlans } from "./probes.js";
import type { HorizonProblem } from "./problem.js";

/** A day's first offer: the contract's maximums, with the cuts that probing finds, near the `remembered` plan if any. */
export function offerHorizon(day: GasDay, remembered?: GasPlan): GasOffer {
  const limits = maximumPlan(day);
  const [top, bottom] = edgesOf(day);
  const offer = withHorizonProblem(top, { pressureLimits: "inside" }, (problem) => {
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
  if (!bottom) return offer;
  return withHorizonProblem(bottom, { pressureLimits: "inside" }, (problem) => {
    const [cuts, added] = [allSharedLimits(offer), cornerCutsAtBottom(problem, limits)];
    cuts.push(...added);
    if (added.length > 0) probePlans(problem, limits, cuts);
    return offerOf(limits, cuts);
  });
}

/** The next offer after a consumption could not be delivered. A `final` one has limits that were checked. */
export function reviseHorizon(day: GasDay, offer: GasOffer, refused: GasPlan, final: boolean): HorizonOffer {
  const checked = final || day.spanningLimits === false;
  const [top, bottom] = edgesOf(day);
  const revised = withHorizonProblem<HorizonOffer>(top, { pressureLimits: "inside" }, (problem) => {
    const cuts = allSharedLimits(offer);
    if (checked) return checkedOffer(problem, refused, cuts);
    const { cut, gas } = nearestPlan(problem, refused);
    if (cut) cuts.push(cut);
    probePlans(problem, offer.limits, cuts, gas);
    return offerOf(offer.limits, cuts);
  });
  if (!bottom) return revised;
  return withHorizonProblem(bottom, { pressureLimits: "inside" }, (problem) => {
    const [{ limits }, cuts] = [revised, allSharedLimits(revised)];
    if (checked) {
      cuts.push(...cornerCutsAtBottom(problem, limits));
      return { ...anchoredOffer(problem, limits, refused, cuts), flows: revised.flows };
    }
    const { cut, gas } = nearestPlan(problem, refused);
    if (!cut || !needsBottom(problem, cut)) return revised;
    cuts.push(cut);
    probePlans(problem, limits, cuts, gas);
    return offerOf(limits, cuts);
  });
}

function cornerCutsAtBottom(problem: HorizonProblem, limits: GasPlan): SpanningLimit[] {
  const cuts: SpanningLimit[] = [];
  probeCorners(problem, limits, cuts);
  return cuts.filter((cut) => needsBottom(problem, cut));
}

/** Less firm load tightens a minimum take or the room for an injection. It loosens a cut that only limits units. */
function needsBottom({ day }: HorizonProblem, cut: SpanningLimit): boolean {
  return statesMinimum(cut) || cut.terms.some(({ unit }) => unit >= day.gas.contract.units.length);
}
