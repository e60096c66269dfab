/** Any figure may miss its bound by this share of the bound, or by its floor below if that is more. */
export const RELATIVE = 1e-6;

export const MEGAWATTS = 1e-4;

export const MONEY = 0.01;

/** For ranks and relative price changes. */
export const FRACTION = 1e-7;

/** The floor for gas flows, from all the gas that the period moves. */
export function gasFloor(throughput: number): number {
  return RELATIVE * Math.max(1, throughput);
}
