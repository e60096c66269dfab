import { appendFileSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { ResultByDay } from "../../lib/results/by-day.js";
import { dayLines, headerLine, type Layout } from "../../lib/results/files.js";

/** Writes a result's table files a day at a time, as `resultFiles` would. Returns how many rows they hold. */
export async function appendDays(folder: string, result: ResultByDay, layout: Layout): Promise<number> {
  const headers = new Map<string, string>();
  let rows = 0;
  for (const { day } of result.summary.days) {
    const tables = await result.tablesOf(day);
    layout.add(tables);
    for (const [name, columns] of layout.tables()) {
      const [file, header] = [join(folder, `${name}.csv`), headerLine(columns)];
      if (!headers.has(name)) {
        mkdirSync(dirname(file), { recursive: true });
        writeFileSync(file, header);
        headers.set(name, header);
      }
      // This day has a column that the earlier ones lacked. The layout knows it now, so a new start gets past it.
      if (headers.get(name) !== header) return appendDays(folder, result, layout);
      appendFileSync(file, dayLines(result.summary, columns, day, tables[name]));
      rows += tables[name]?.length ?? 0;
    }
  }
  return rows;
}
