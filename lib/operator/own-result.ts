import { setImmediate } from "node:timers/promises";
import type { DayRange, ResultByDay } from "../results/by-day.js";
import type { DaySummary } from "../run/result.js";
import { runSettingsSchema } from "../run/settings.js";
import { joinReports, summarise } from "../run/summary.js";
import { dayRow, storedTables } from "../store/day-tables.js";
import type { Store } from "../store/store.js";

/** This operator's figures of a finished day. */
export function ownDay(store: Store, run: string, day: number, range?: DayRange): DaySummary | undefined {
  const [source, ...values] = dayRow(run, day, range);
  const sql = `SELECT json_remove(report, '$.tables') AS report FROM ${source}`;
  const row = store.one<{ report: string }>(sql, ...values);
  return row && joinReports(day, [JSON.parse(row.report)]).summary;
}

/** This operator's half of a run's finished days. */
export async function ownResult(store: Store, id: string, range: DayRange): Promise<ResultByDay | undefined> {
  const run = store.one<{
    name: string;
    gasUnit: string;
    labels: string;
    settings: string;
    lastDay: number | null;
  }>(
    `SELECT case_name AS name, gas_unit AS gasUnit, labels, settings,
       CASE WHEN live THEN (SELECT coalesce(max(day), 1) FROM days WHERE run = runs.id) END AS lastDay
     FROM runs WHERE id = ?`,
    id,
  );
  if (!run) return undefined;
  const settings = runSettingsSchema.parse(JSON.parse(run.settings));
  if (run.lastDay !== null) settings.days = Math.max(run.lastDay, range.version ? (range.to ?? 0) : 0);
  const days: DaySummary[] = [];
  for (let day = range.from ?? 1; day <= (range.to ?? settings.days); day++) {
    const summary = ownDay(store, id, day, range);
    if (!summary) break;
    days.push(summary);
    // A day's figures are stored with its tables, so many days take long enough to hold up other requests.
    await setImmediate();
  }
  return {
    summary: summarise({ ...run, ...JSON.parse(run.labels) }, settings, days),
    tablesOf: storedTables(store, id, "report", "$.tables", range),
  };
}
