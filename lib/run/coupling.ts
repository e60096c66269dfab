/** Gas per hour: `plan[unit][t]`, with units in the contract's order and periods from 0. */
export type GasPlan = number[][];

/** `Σ weights[unit] · gas[unit][t] ≤ bound`. Negative weights state a minimum take. */
export interface SharedLimit {
  t: number;
  weights: number[];
  bound: number;
}

/** What the GNO allows for a day. Only the `shared` method fills `shared`. */
export interface GasOffer {
  limits: GasPlan;
  shared: SharedLimit[];
}
