import { disclosedSides, TABLE_COLUMNS, TABLE_NAMES } from "../results/tables.js";
import type { DayTables, RunResult } from "../run/result.js";
import { findBottlenecks } from "./bottlenecks.js";
import type { DayData, Network, RunData } from "./data.js";
import { packDay, rounded } from "./packing.js";

/** A result as a report holds it. `network` and `costs` (by day and period) come from the case, if any. */
export function runData(result: RunResult, network: Network = {}, costs?: number[][]): RunData {
  const { summary, tables } = result;
  const ids: RunData["ids"] = {};
  let periods = 0;
  for (const name of TABLE_NAMES) {
    const seen = new Set<string>();
    for (const day of tables) {
      for (const { id = "", period } of day[name] ?? []) {
        seen.add(id);
        periods = Math.max(periods, period);
      }
    }
    if (seen.size > 0) ids[name] = [...seen];
  }
  return {
    summary,
    sides: disclosedSides(tables),
    periods,
    ids,
    days: tables.map((day, d) => packDay({ tables: byColumn(day, ids), cost: costs?.[d].map(rounded) })),
    network,
    bottlenecks: findBottlenecks(result, network),
  };
}

function byColumn(day: DayTables, ids: RunData["ids"]): DayData["tables"] {
  const tables: DayData["tables"] = {};
  for (const name of TABLE_NAMES) {
    const order = ids[name];
    if (!order) continue;
    const place = new Map(order.map((id, index) => [id, index]));
    const columns = TABLE_COLUMNS[name].filter((column) => column !== "id");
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
