import type { Readiness } from "../generated/gridpipe/control/v1/control.js";
import type { WaitReason } from "../run/waiting.js";

/** What a day needs from one operator's staff, if anything. */
export function reasonsToWait(own: Readiness, other: Readiness | undefined): WaitReason[] {
  if (own.holding) return ["approval"];
  if (own.ready) return other?.redo && !other.ready && !own.redo ? ["redo"] : [];
  return other?.redo && !own.redo ? ["not-ready", "redo"] : ["not-ready"];
}
