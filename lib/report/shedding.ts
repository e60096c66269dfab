import { range, total } from "../numbers.js";
import { offersLimits } from "./bottlenecks.js";
import type { Cause, Shedding } from "./data.js";
import type { Schedule } from "./schedule.js";

/** MW. Less is solver noise. */
export const NOISE = 1e-3;

/** Some of one period's shed load. Each cause comes with the ids of the units or lines that it acts through. */
export interface Finding {
  shed: number;
  causes: Map<Cause, string[]>;
}

/** Adds up the findings of every period in which load is shed. */
export function summariseShedding(
  schedule: Schedule,
  explain: (t: number) => Finding[],
): Shedding | undefined {
  const shedAt = range(schedule.length).map((t) => schedule.total("power/buses", "shed", t));
  const periods = range(schedule.length).filter((t) => shedAt[t] > NOISE);
  if (periods.length === 0) return undefined;

  const shares = new Map<string, Shedding["shares"][number]>();
  const parts = new Map<Cause, Set<string>>();
  // The worst periods come first, so that their parts are named first.
  for (const t of periods.sort((a, b) => shedAt[b] - shedAt[a])) {
    for (const finding of explain(t)) {
      const causes = [...finding.causes.keys()].sort();
      const share = shares.get(causes.join()) ?? { causes, energy: 0 };
      share.energy += finding.shed * schedule.periodHours;
      shares.set(causes.join(), share);
      for (const [cause, ids] of finding.causes)
        parts.set(cause, new Set([...(parts.get(cause) ?? []), ...ids]));
    }
  }
  return {
    shares: [...shares.values()].sort((a, b) => b.energy - a.energy),
    parts: [...parts].map(([cause, ids]) => ({ cause, ids: [...ids] })),
    worst: { ...schedule.moment(periods[0]), shed: shedAt[periods[0]] },
  };
}

/**
 * The likely causes, from the tables alone. These say neither where a unit stands nor what it could produce,
 * so a gas limit counts when it binds, and the lines when some bus's price is far below that of shedding.
 */
export function estimateShedding(schedule: Schedule): Shedding | undefined {
  const { summary, tables } = schedule.result;
  const highestLimit = new Map<string, number>();
  for (const { id = "", limit } of tables.flatMap((day) => day["gas/offtakes"] ?? [])) {
    highestLimit.set(id, Math.max(highestLimit.get(id) ?? 0, Number(limit)));
  }
  const shedding = summariseShedding(schedule, (t) => {
    const causes: Finding["causes"] = new Map();
    const shared = schedule.sharedLimits(t).filter(({ binds }) => binds);
    const capped = shared.flatMap(({ terms }) =>
      terms.filter(({ weight }) => weight > 0).map(({ id }) => id),
    );
    const cut = schedule
      .rows("gas/offtakes", t)
      .filter(({ delivered, limit }) => Number(delivered) >= 0.999 * Number(limit))
      .filter(({ id = "", limit }) => Number(limit) < 0.999 * (highestLimit.get(id) ?? 0));
    if (capped.length > 0) causes.set("shared-limits", capped);
    else if (offersLimits(summary) && cut.length > 0) {
      causes.set(
        "unit-limits",
        cut.map(({ id = "" }) => id),
      );
    } else if ((schedule.day(t).gasShortage ?? 0) > NOISE) causes.set("gas-network", []);

    const buses = schedule.rows("power/buses", t);
    const dearest = Math.max(
      ...buses.filter(({ shed }) => Number(shed) > 0).map(({ price }) => Number(price)),
    );
    if (buses.some(({ price }) => Number(price) < dearest / 2)) causes.set("lines", []);
    return [{ shed: total(buses.map(({ shed }) => Number(shed))), causes }];
  });
  return shedding && { ...shedding, estimated: true };
}
