import { columnsOf, disclosedSides, TABLE_NAMES } from "../results/tables.js";
import type { DayTables, RunResult } from "../run/result.js";
import { type BindingOutages, findBottlenecks, type UnitRent } from "./bottlenecks.js";
import type { DayData, Network, RunData, Shedding } from "./data.js";
import { packDay, rounded } from "./packing.js";
import { Schedule } from "./schedule.js";
import { limitsToDraw } from "./shared-limits.js";
import { estimateShedding } from "./shedding.js";
import { worstPeriod } from "./worst-period.js";

/** What follows from the power half of the case. */
export interface Insight {
  shedding?: Shedding;
  unitRent: UnitRent;
  bindingOutages?: BindingOutages;
}

/** A result as a report holds it. `network`, `costs` (by day and period) and `insight` come from the case, if any. */
export function runData(
  result: RunResult,
  network: Network = {},
  costs?: number[][],
  insight?: Insight,
): RunData {
  const { summary, tables } = result;
  const ids: RunData["ids"] = {};
  for (const name of TABLE_NAMES) {
    const seen = new Set<string>();
    for (const day of tables) {
      for (const { id = "" } of day[name] ?? []) seen.add(id);
    }
    if (seen.size > 0) ids[name] = [...seen];
  }
  const schedule = new Schedule(result);
  const { dayPeriods } = schedule.line;
  const bottlenecks = findBottlenecks(result, network, insight?.unitRent, insight?.bindingOutages);
  return {
    summary,
    sides: disclosedSides(tables),
    periods: Math.max(0, ...dayPeriods),
    ...(new Set(dayPeriods).size > 1 && { dayPeriods }),
    ids,
    days: tables.map((day, d) =>
      packDay({ tables: byColumn(day, ids), cost: costs?.[d].map(rounded), shared: limitsToDraw(day) }),
    ),
    network,
    bottlenecks,
    shedding: insight ? insight.shedding : estimateShedding(schedule),
    worst: worstPeriod(schedule, bottlenecks),
  };
}

function byColumn(day: DayTables, ids: RunData["ids"]): DayData["tables"] {
  const tables: DayData["tables"] = {};
  for (const name of TABLE_NAMES) {
    const order = ids[name];
    if (!order) continue;
    const place = new Map(order.map((id, index) => [id, index]));
    const columns = columnsOf(name, day[name] ?? []).filter((column) => column !== "id");
    tables[name] = Object.fromEntries(
      columns.map((column) => {
        const values = order.map((): number[] => []);
        for (const row of day[name] ?? []) {
          values[place.get(row.id ?? "") ?? 0][row.period - 1] = rounded(Number(row[column]));
        }
        return [column, values];
      }),
    );
  }
  return tables;
}
