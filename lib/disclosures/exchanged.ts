import type { Offer, UnitGas } from "../generated/gridpipe/exchange/v1/exchange.js";
import type { Crossing } from "../rpc/link.js";

/** What one operator told the other. */
export type Exchanged = { from: "gno" | "eno" } & (
  | { kind: "contract digest"; digest: number[] }
  | { kind: "offer"; offer: Offer }
  | { kind: "nomination"; nomination: UnitGas[] }
  | { kind: "consumption"; consumption: UnitGas[]; round?: number }
  | { kind: "acceptance" }
);

interface Fields {
  digest?: number[];
  offer?: Offer;
  nomination?: UnitGas[];
  consumption?: UnitGas[];
  round?: number;
}

/**
 * What a log entry holds of the exchange between the operators, in a form that is the same at both ends and in every
 * version. ADMM's checked limits and consumption count too, since the orchestrator only relays them.
 */
export function exchangedIn({ direction, peer, method, message }: Crossing): Exchanged | undefined {
  const { digest, offer, nomination, consumption, round } = message as Fields;
  if (offer) return { from: "gno", kind: "offer", offer };
  if (nomination) return { from: "eno", kind: "nomination", nomination };
  if (consumption) return { from: "eno", kind: "consumption", consumption, round };
  if (digest) {
    const fromGno = (peer === "gno") === (direction === "received");
    return { from: fromGno ? "gno" : "eno", kind: "contract digest", digest };
  }
  const accepts = method.endsWith("/SubmitConsumption") && Object.keys(message as object).length === 0;
  return accepts ? { from: "gno", kind: "acceptance" } : undefined;
}
