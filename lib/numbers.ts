export function total(values: Iterable<number>): number {
  let result = 0;
  for (const value of values) result += value;
  return result;
}

/** 0, 1, ..., length - 1. */
export function range(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}

export function clamp(value: number, min: number, max: number): number {
  return Math.min(max, Math.max(min, value));
}
