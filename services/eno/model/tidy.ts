/** Drops the solver's dust from a quantity that cannot be negative. */
export function tidy(value: number): number {
  return value < 1e-9 ? 0 : value;
}
