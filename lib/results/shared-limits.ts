import type { SpanningLimit } from "../run/coupling.js";
import type { DayTables, ResultRow } from "../run/result.js";

/**
 * The table of a day's final shared limits. The other tables have a row for each part in each period. This one
 * has a row for each term of `Σ weight · gas ≤ bound`, and the rows of a day with one `number` make one limit.
 */
export const SHARED_LIMITS = "gas/shared_limits";

/** The columns after `day, period`. `id` is the unit, and every row of a limit repeats its `bound`. */
export const SHARED_LIMIT_COLUMNS = ["id", "number", "weight", "bound"] as const;

/** A shared limit as a result states it. Its terms may lie in several periods, which count from 1. */
export interface StatedLimit {
  number: number;
  bound: number;
  terms: { period: number; id: string; weight: number }[];
}

/** Numbers the limits from 1, and leaves out the terms with no weight. `units` is in the contract's order. */
export function sharedLimitRows(limits: SpanningLimit[], units: { id: string }[]): ResultRow[] {
  return limits.flatMap(({ terms, bound }, index) =>
    terms
      .map(({ t, unit, weight }) => ({ period: t + 1, id: units[unit].id, number: index + 1, weight, bound }))
      .filter(({ weight }) => weight !== 0),
  );
}

export function statedLimits(tables: DayTables): StatedLimit[] {
  const limits = new Map<number, StatedLimit>();
  for (const row of tables[SHARED_LIMITS] ?? []) {
    const number = Number(row.number);
    const limit = limits.get(number) ?? { number, bound: Number(row.bound), terms: [] };
    limit.terms.push({ period: row.period, id: row.id ?? "", weight: Number(row.weight) });
    limits.set(number, limit);
  }
  return [...limits.values()];
}
