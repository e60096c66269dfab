import type { DayTables, ResultRow } from "../run/result.js";
import type { Carried } from "./carried.js";
import { type Component, type Components, listsOf } from "./component.js";
import type { Side } from "./types.js";

export function resultName(side: Side, { table, results }: Component): string {
  return `${side}/${results?.summedAs ?? table}`;
}

/** A day's result tables. `solvedAt` gives what the component under `key` reads its cells of period `t` from. */
export function resultTables<Solved>(
  side: Side,
  components: Components<NoInfer<Solved>>,
  half: object,
  periods: number[],
  solvedAt: (t: number, key: string) => Solved,
): DayTables {
  const tables: DayTables = {};
  for (const { key, component, items } of listsOf(components, half)) {
    const { results, optional } = component;
    if (!results || (optional && items.length === 0)) continue;
    tables[resultName(side, component)] = periods.flatMap((t): ResultRow[] => {
      const solved = solvedAt(t, key);
      if (results.summedAs) return [{ period: t + 1, ...results.cells(solved, 0, t) }];
      return items.map(({ id }, index) => ({ period: t + 1, id, ...results.cells(solved, index, t) }));
    });
  }
  return tables;
}

/** What the components carry out of a day's last period. It is `undefined` where none carries anything. */
export function carriedAfter(side: Side, components: Components, tables: DayTables): Carried | undefined {
  const carried: Carried = {};
  for (const component of Object.values(components)) {
    const column = component.results?.carries;
    if (column === undefined) continue;
    const rows = tables[resultName(side, component)] ?? [];
    const last = rows.filter((row) => row.period === rows.at(-1)?.period && row[column] !== undefined);
    if (last.length > 0) carried[component.table] = last.map((row) => [row.id ?? "", Number(row[column])]);
  }
  return Object.keys(carried).length > 0 ? carried : undefined;
}
