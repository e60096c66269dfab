import type { Contract, CouplingUnit } from "./types.js";

/** A unit or an injection: a place where gas passes between the two networks. */
export interface Coupling extends CouplingUnit {
  /** 1 where gas leaves the gas network, and -1 where it enters. The ENO pays `direction · price` for it. */
  direction: 1 | -1;
}

/** The rows of every plan, offer and message: the contract's units, and then its injections. */
export function couplingsOf({ units, injections = [] }: Pick<Contract, "units" | "injections">): Coupling[] {
  return [
    ...units.map((unit): Coupling => ({ ...unit, direction: 1 })),
    ...injections.map((injection): Coupling => ({ ...injection, direction: -1 })),
  ];
}
