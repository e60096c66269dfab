import type { TableName } from "../results/tables.js";
import type { ResultRow, RunResult, Summary } from "../run/result.js";
import type { Bottleneck, Network } from "./data.js";

/** Within 0.1%, which also covers the rounding of a report's numbers. */
export function atLimit(value: number, limit: number | undefined): boolean {
  return limit !== undefined && limit > 0 && Math.abs(value) >= 0.999 * limit;
}

/** In the other methods, and on the gas side alone, a unit's `limit` only repeats what it asked for. */
export function offersLimits({ method, exchanges }: Summary): boolean {
  return (method === "co" || method === "shared") && exchanges > 0;
}

/** Whether a unit burnt all that it was offered, and the offer was less than its contract allows. */
export function heldBack(burnt: number, offered: number, maxGas?: number): boolean {
  return atLimit(burnt, offered) && !atLimit(offered, maxGas);
}

/** What ran at its limit, longest first. */
export function findBottlenecks(result: RunResult, { gas, power }: Network): Bottleneck[] {
  const links = [...(gas?.links ?? []), ...(power?.links ?? [])].filter(({ limit }) => limit !== undefined);
  const found = [...new Set(links.map(({ table }) => table))].flatMap((table) => {
    const limits = new Map(links.filter((link) => link.table === table).map(({ id, limit }) => [id, limit]));
    return tally(result, table, ({ id = "", flow }) => atLimit(Number(flow), limits.get(id)));
  });
  if (offersLimits(result.summary)) {
    const maxGas = new Map(gas?.offtakes.map((offtake) => [offtake.id, offtake.maxGas]));
    const binds = ({ id = "", delivered, limit }: ResultRow) =>
      heldBack(Number(delivered), Number(limit), maxGas.get(id));
    found.push(...tally(result, "gas/offtakes", binds));
  }
  return found.sort((a, b) => b.hours - a.hours);
}

function tally({ summary, tables }: RunResult, table: TableName, binds: (row: ResultRow) => boolean) {
  const found = new Map<string, Bottleneck>();
  for (const [d, { day }] of summary.days.entries()) {
    const rows = (tables[d]?.[table] ?? []).filter(binds).sort((a, b) => a.period - b.period);
    for (const { id = "", period } of rows) {
      const entry = found.get(id) ?? { table, id, hours: 0, first: { day, from: period, to: period } };
      entry.hours++;
      if (entry.first.day === day && entry.first.to === period - 1) entry.first.to = period;
      found.set(id, entry);
    }
  }
  return [...found.values()];
}
