import { type ChainCheck, checkChain, HEAD_FORMAT } from "../../lib/disclosures/check.js";
import { InputError } from "../../lib/errors.js";
import { Server } from "../remote/server.js";
import { type OperatorSource, operatorStore } from "./store.js";

/** Checks an operator's whole disclosure log against its hash chain, and against an earlier `head` of it. */
export function checkDisclosures(source: OperatorSource, head?: string): Promise<ChainCheck> {
  if (head !== undefined && !HEAD_FORMAT.test(head)) {
    throw new InputError("--head is not ID:HASH. Give the whole head, as an earlier --check printed it.");
  }
  const store = operatorStore(source)?.store;
  if (!store) return new Server(source).get(`v1/disclosures/check${head ? `?head=${head}` : ""}`);
  if (!store.has("disclosure_chain")) {
    throw new InputError("This store's log has no hash chain yet. Start the operator on it once.");
  }
  return checkChain(store, head);
}
