import type { RunResult } from "../run/result.js";
import { formatCsv } from "../tables/write.js";
import { RARE_TABLES } from "./columns.js";
import { SHARED_LIMIT_COLUMNS, SHARED_LIMITS } from "./shared-limits.js";
import { columnsOf, disclosedSides, sideOf, TABLE_NAMES } from "./tables.js";

export const SUMMARY_FILE = "summary.json";

/** The text of each file of a result folder, by relative path. Numbers keep their full precision. */
export function resultFiles({ summary, tables }: RunResult): Map<string, string> {
  const files = new Map([[SUMMARY_FILE, `${JSON.stringify(summary, null, 2)}\n`]]);
  const sides = disclosedSides(tables);
  const rowsOf = (name: string) =>
    summary.days.flatMap(({ day }, d) => (tables[d]?.[name] ?? []).map((row) => ({ ...row, day })));
  for (const name of TABLE_NAMES.filter((name) => sides.includes(sideOf(name)))) {
    const rows = rowsOf(name);
    if (rows.length === 0 && RARE_TABLES.includes(name)) continue;
    const columns = ["day", "period", ...columnsOf(name, rows)];
    files.set(`${name}.csv`, formatCsv(columns, rows));
  }
  const terms = rowsOf(SHARED_LIMITS);
  if (terms.length > 0) {
    files.set(`${SHARED_LIMITS}.csv`, formatCsv(["day", "period", ...SHARED_LIMIT_COLUMNS], terms));
  }
  return files;
}
