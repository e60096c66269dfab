import type { GasPlan } from "../../../../lib/run/coupling.js";
import { dispatchGas, dispatchWithFlows } from "../dispatch.js";
import type { GasDay, GasDispatch } from "../types.js";
import { bandedDay, edgesOf } from "./edges.js";

const FAILS_ALL_THE_SAME =
  "The privacy bands accept this consumption at their top and their bottom, but it cannot be delivered with the true load.";

/**
 * Answers a consumption. With no bands that is sub-problem B. With bands, their edges alone decide whether it is
 * accepted, and the true load is dispatched only once the day is sure to end.
 */
export function settleGas(day: GasDay, consumption: GasPlan, limits: GasPlan): GasDispatch {
  const [topDay, bottomDay] = edgesOf(bandedDay(day));
  if (!bottomDay) return dispatchGas(day, consumption, limits);

  const top = dispatchWithFlows(topDay, consumption, limits);
  if (!top.dispatch.feasible && !day.lastOffer) return top.dispatch;
  const least = top.dispatch.carried;
  const bottom = dispatchGas({ ...bottomDay, aim: least && { least } }, consumption, limits, top.flows);
  if (!bottom.feasible && !day.lastOffer) return bottom;

  const aim = least && { least, most: bottom.carried };
  const real = dispatchGas({ ...day, lastOffer: true, aim }, consumption, limits, top.flows);
  const accepted = top.dispatch.feasible && bottom.feasible;
  const refusals = [...refusal("top", top.dispatch, real), ...refusal("bottom", bottom, real)];
  return {
    ...real,
    feasible: accepted && real.feasible,
    accepted,
    notes: [...refusals, ...(accepted && !real.feasible ? [FAILS_ALL_THE_SAME] : []), ...real.notes],
    heldAtEdges: least && { top: least, bottom: bottom.carried },
  };
}

/** Why an edge refuses. Where the true load fails too, its own notes say why. */
function refusal(edge: string, { feasible, notes }: GasDispatch, real: GasDispatch): string[] {
  if (feasible || !real.feasible) return [];
  return [
    `The ${edge} of the privacy bands refuses this consumption, so the day fails whatever the true load is. The tables hold a true flow that delivers it. Narrower bands refuse less.`,
    ...notes.map((note) => `At the ${edge} of the bands: ${note}`),
  ];
}
