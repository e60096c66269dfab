import { isDeepStrictEqual } from "node:util";
import { contractDigest } from "../case/contract.js";
import type { Contract } from "../case/types.js";
import { range } from "../numbers.js";
import { Fault } from "../rpc/fault.js";
import { type Labels, labelsOf, labelsSchema } from "../run/labels.js";

export function encodeDigest(contract: Contract): number[] {
  const digest = Buffer.from(contractDigest(contract), "hex");
  return range(digest.length / 4).map((word) => digest.readUInt32BE(word * 4));
}

export function demandSameContract(contract: Contract, digest: number[]): void {
  if (!isDeepStrictEqual(encodeDigest(contract), digest)) throw new Fault("CONTRACT_MISMATCH");
}

export function encodeLabels(contract: Contract): Labels | undefined {
  const labels = labelsOf(contract);
  return Object.keys(labels).length > 0 ? labels : undefined;
}

export function decodeLabels(message: Labels = {}): Labels {
  const { data, error } = labelsSchema.safeParse(message);
  if (error) throw new Fault("INVALID_MESSAGE", error);
  return labelsOf(data);
}

/** For an orchestrator of version 0.1.0, whose results cannot state a calendar. The code is one that it knows. */
export function demandUndatedHours({ periodMinutes, firstDay }: Contract): void {
  const terms = [periodMinutes && "periodMinutes", firstDay && "firstDay"].filter(Boolean);
  if (terms.length === 0) return;
  throw new Fault(
    "BAD_CASE",
    `The orchestrator is too old for a contract with ${terms.join(" and ")}. Upgrade it.`,
  );
}
