import type { Side } from "../case/types.js";
import type { Labels } from "../run/labels.js";
import type { DayTables, RunResult, Summary } from "../run/result.js";
import { formatCsv } from "../tables/write.js";
import { isDated, periodTimes } from "../time/days.js";
import { RARE_TABLES } from "./columns.js";
import { SHARED_LIMIT_COLUMNS, SHARED_LIMITS } from "./shared-limits.js";
import { columnsOf, disclosedSides, sideOf, TABLE_NAMES } from "./tables.js";

export const SUMMARY_FILE = "summary.json";

export function summaryText(summary: Summary): string {
  return `${JSON.stringify(summary, null, 2)}\n`;
}

/** Which table files a result has, and their columns. Both depend on all of its days. */
export class Layout {
  /** A day that stands for all those seen: each of its tables has at most one row, with every column seen. */
  private readonly sample: DayTables = {};

  /** A dated result has a `time` column in every table. */
  constructor(private readonly labels: Labels) {}

  add(tables: DayTables): void {
    for (const name of [...TABLE_NAMES, SHARED_LIMITS].filter((name) => name in tables)) {
      const rows = [...(this.sample[name] ?? []), ...tables[name]];
      const merged = { ...rows[0] };
      for (const row of rows) for (const column in row) merged[column] ??= row[column];
      this.sample[name] = rows.length > 0 ? [merged] : [];
    }
  }

  get sides(): Side[] {
    return disclosedSides([this.sample]);
  }

  /** The columns of each table that has a file. */
  tables(): Map<string, string[]> {
    const { sides, sample } = this;
    const keys = ["day", "period", ...(isDated(this.labels) ? ["time"] : [])];
    const tables = new Map<string, string[]>();
    for (const name of TABLE_NAMES.filter((name) => sides.includes(sideOf(name)))) {
      const rows = sample[name] ?? [];
      if (rows.length === 0 && RARE_TABLES.includes(name)) continue;
      tables.set(name, [...keys, ...columnsOf(name, rows)]);
    }
    if (sample[SHARED_LIMITS]?.length) tables.set(SHARED_LIMITS, [...keys, ...SHARED_LIMIT_COLUMNS]);
    return tables;
  }
}

export function headerLine(columns: string[]): string {
  return formatCsv(columns, []);
}

/** One day's lines of a table's file. Numbers keep their full precision. */
export function dayLines(
  labels: Labels,
  columns: string[],
  day: number,
  rows: DayTables[string] = [],
): string {
  const times = periodTimes(labels, day);
  const dated = rows.map((row) => ({ ...row, day, time: times[row.period - 1] }));
  return formatCsv(columns, dated).slice(headerLine(columns).length);
}

/** The text of each file of a result folder, by relative path. */
export function resultFiles({ summary, tables }: RunResult): Map<string, string> {
  const files = new Map([[SUMMARY_FILE, summaryText(summary)]]);
  const layout = new Layout(summary);
  for (const day of tables) layout.add(day);
  for (const [name, columns] of layout.tables()) {
    const days = summary.days.map(({ day }, d) => dayLines(summary, columns, day, tables[d]?.[name]));
    files.set(`${name}.csv`, headerLine(columns) + days.join(""));
  }
  return files;
}
