import { total } from "../numbers.js";
import { SHARED_LIMITS, statedLimits } from "../results/shared-limits.js";
import type { DayTables } from "../run/result.js";
import type { LimitUse } from "./data.js";
import { rounded } from "./packing.js";

export function limitUses(tables: DayTables): LimitUse[] {
  if (!tables[SHARED_LIMITS]) return [];
  // What the units burn differs from what is delivered only on a day that cannot be delivered.
  const rows = ["gas/offtakes", "gas/injections", "power/units", "power/electrolysers"].flatMap(
    (name) => tables[name] ?? [],
  );
  const taken = new Map(
    rows.map((row) => [`${row.period} ${row.id}`, Number(row.gas ?? row.delivered ?? row.injected)]),
  );
  // A row for no unit or period of the result is the verifier's to report.
  const known = tables[SHARED_LIMITS].filter(({ period, id }) => taken.has(`${period} ${id}`));
  return statedLimits({ [SHARED_LIMITS]: known }).map(({ number, bound, terms: stated }) => {
    const terms = stated.map((term) => ({ ...term, gas: taken.get(`${term.period} ${term.id}`) ?? 0 }));
    const used = total(terms.map(({ weight, gas }) => weight * gas));
    const periods = [...new Set(terms.map(({ period }) => period))].sort((a, b) => a - b);
    return { number, bound, used, binds: bound - used <= 1e-3 * Math.abs(bound) + 1e-6, periods, terms };
  });
}

export function unitsOf({ terms }: LimitUse): string[] {
  return [...new Set(terms.map(({ id }) => id))];
}

/** A limit that more gas can only ease. */
export function isMinimumTake({ terms }: LimitUse): boolean {
  return terms.every(({ weight }) => weight < 0);
}

/** A unit's weight in one period. A positive weight caps its gas. */
export function weightOf({ terms }: LimitUse, id: string, period: number): number {
  return terms.find((term) => term.id === id && term.period === period)?.weight ?? 0;
}

/** One-period limits on the same units, in the same direction, are drawn as one limit that changes by the hour. */
export function groupOf(limit: LimitUse): string {
  return JSON.stringify([isMinimumTake(limit), unitsOf(limit).sort()]);
}

/** What a page holds of a day's limits: those that bind, and the tightest of their groups in other periods. */
export function limitsToDraw(tables: DayTables): LimitUse[] | undefined {
  const uses = limitUses(tables).sort((a, b) => a.bound - a.used - (b.bound - b.used));
  const groups = new Set(uses.filter(({ binds, periods }) => binds && periods.length === 1).map(groupOf));
  const seen = new Set<string>();
  const drawn = uses.filter((limit) => {
    if (limit.periods.length > 1) return limit.binds;
    const group = groupOf(limit);
    const place = `${limit.periods[0]} ${group}`;
    const tightest = !seen.has(place);
    seen.add(place);
    return limit.binds || (tightest && groups.has(group));
  });
  if (drawn.length === 0) return undefined;
  return drawn.map((limit) => ({
    ...limit,
    bound: rounded(limit.bound),
    used: rounded(limit.used),
    terms: limit.terms.map((term) => ({ ...term, weight: rounded(term.weight), gas: rounded(term.gas) })),
  }));
}
