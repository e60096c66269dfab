import { join } from "node:path";
import type { Setting } from "../../../lib/case/setting.js";
import { InputError } from "../../../lib/errors.js";
import { range } from "../../../lib/numbers.js";
import { nonNegative, number, oneOf, orElse } from "../../../lib/tables/fields.js";
import { quote, suggest } from "../../../lib/tables/names.js";
import type { DemandResponse, PowerCase } from "./types.js";

/** Tariffs are written by the hour, and every period of an hour has that hour's. */
export function readDemandResponse(
  setting: Setting,
  periodsPerDay: number,
  periodMinutes = 60,
): DemandResponse | undefined {
  if (setting.isEmpty || Number.isNaN(periodsPerDay)) return undefined;
  const keys = setting.keys(
    "minSatisfaction",
    "maxPriceChange",
    "selfElasticity",
    "pricing",
    "periods",
    "crossElasticity",
  );
  const tariffs = keys.periods.entries();
  const perHour = 60 / periodMinutes;
  const byHour = readTariffs(keys.periods, tariffs, Math.ceil(periodsPerDay / perHour));
  const tariffOf = range(periodsPerDay).map((t) => byHour[Math.floor(t / perHour)]);
  const cross = readCrossElasticity(keys.crossElasticity, new Set(tariffs.keys()));
  return {
    minSatisfaction: keys.minSatisfaction.read(number({ min: 0, max: 1 })),
    maxPriceChange: keys.maxPriceChange.read(nonNegative),
    selfElasticity: keys.selfElasticity.read(number({ max: 0 })),
    pricing: keys.pricing.read(orElse(oneOf("hourly", "by-period"), "hourly")),
    tariffOf,
    crossElasticity: tariffOf.map((own) => tariffOf.map((other) => cross.get(own)?.get(other) ?? 0)),
  };
}

/** Each hour belongs to exactly one tariff period. */
function readTariffs(periods: Setting, tariffs: Map<string, Setting>, hoursPerDay: number): string[] {
  const owners = new Map<number, string>();
  for (const [tariff, hours] of tariffs) {
    for (const item of hours.items()) {
      const hour = item.read(number({ min: 1, max: hoursPerDay, whole: true }));
      const owner = owners.get(hour);
      if (owner !== undefined)
        item.report(`Hour ${hour} is already in ${quote(owner)}.`, "List each hour once.");
      else if (!Number.isNaN(hour)) owners.set(hour, tariff);
    }
  }
  const hours = range(hoursPerDay).map((t) => t + 1);
  const missing = hours.filter((hour) => !owners.has(hour));
  if (missing.length > 0)
    periods.report(`No tariff period holds hour ${missing.join(", ")}.`, "List each hour once.");
  return hours.map((hour) => owners.get(hour) ?? "");
}

function readCrossElasticity(setting: Setting, tariffs: Set<string>): Map<string, Map<string, number>> {
  const known = (parent: Setting) => {
    const entries = [...parent.entries()];
    for (const [tariff, entry] of entries) {
      if (tariffs.size > 0 && !tariffs.has(tariff))
        entry.report("There is no such tariff period.", () => suggest(tariff, tariffs));
    }
    return entries;
  };
  const cross = new Map<string, Map<string, number>>();
  for (const [own, row] of known(setting)) {
    const values = new Map<string, number>();
    for (const [other, entry] of known(row)) {
      values.set(other, entry.read(number()));
      if (other === own && values.get(other))
        entry.report("Hours of one tariff period have no cross elasticity.", "Remove this key.");
    }
    cross.set(own, values);
  }
  return cross;
}

/** A run that asks for demand response must not quietly go without it. */
export function checkHasDemandResponse(folder: string, power: PowerCase): void {
  if (power.demandResponse) return;
  throw new InputError([
    {
      file: join(folder, "power", "settings.yaml"),
      column: "demandResponse",
      cause: "The case does not describe demand response.",
      fix: "Add this key, or run without --demand-response.",
    },
  ]);
}
