import { type Coupling, couplingsOf } from "../../../lib/case/couplings.js";
import type { GasCase } from "./types.js";

export interface GasCoupling extends Coupling {
  node: string;
  out?: true;
}

/** The contract's units and then its injections, each with its node. */
export function gasCouplings({ contract, offtakes, injections = [] }: GasCase): GasCoupling[] {
  const places = [...offtakes, ...injections];
  return couplingsOf(contract).map((coupling, row) => {
    const { node, out } = places[row];
    return { ...coupling, node, ...(out && { out }) };
  });
}
