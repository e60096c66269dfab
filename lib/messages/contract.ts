import { isDeepStrictEqual } from "node:util";
import { contractDigest } from "../case/contract.js";
import type { Contract } from "../case/types.js";
import { range } from "../numbers.js";
import { Fault } from "../rpc/fault.js";

export function encodeDigest(contract: Contract): number[] {
  const digest = Buffer.from(contractDigest(contract), "hex");
  return range(digest.length / 4).map((word) => digest.readUInt32BE(word * 4));
}

export function demandSameContract(contract: Contract, digest: number[]): void {
  if (!isDeepStrictEqual(encodeDigest(contract), digest)) throw new Fault("CONTRACT_MISMATCH");
}
