import type { FaultCode } from "../../../lib/rpc/fault.js";
import type { DaySummary, DayTables, RunResult, Summary } from "../../../lib/run/result.js";
import { type RunSettings, runSettingsSchema } from "../../../lib/run/settings.js";
import { summarise } from "../../../lib/run/summary.js";
import { Store } from "../../../lib/store/store.js";

/** Add a migration for every change; never edit one that has been released. */
const ORCHESTRATOR_MIGRATIONS = [
  `CREATE TABLE runs (
     id TEXT PRIMARY KEY, created TEXT NOT NULL, settings TEXT NOT NULL, state TEXT NOT NULL,
     case_name TEXT NOT NULL DEFAULT '', gas_unit TEXT NOT NULL DEFAULT '', error TEXT);
   CREATE TABLE days (
     run TEXT NOT NULL, day INTEGER NOT NULL, summary TEXT NOT NULL, tables TEXT NOT NULL,
     PRIMARY KEY (run, day))`,
] as const;

export const RUN_STATES = ["queued", "running", "done", "failed", "cancelled"] as const;
export type RunState = (typeof RUN_STATES)[number];

export interface RunRecord {
  id: string;
  created: string;
  state: RunState;
  settings: RunSettings;
  daysDone: number;
  error?: { code: FaultCode; message: string };
}

type RunRow = Omit<RunRecord, "settings" | "error"> & { settings: string; error: string | null };

const RUNS = `SELECT id, created, state, settings, error,
  (SELECT count(*) FROM days WHERE days.run = runs.id) AS daysDone FROM runs`;

function toRecord({ settings, error, ...row }: RunRow): RunRecord {
  return {
    ...row,
    settings: runSettingsSchema.parse(JSON.parse(settings)),
    ...(error !== null && { error: JSON.parse(error) }),
  };
}

/** The orchestrator's store: its runs, and what the operators disclosed of each day. */
export class Ledger {
  private readonly store: Store;

  constructor(folder?: string) {
    this.store = new Store(folder, "orchestrator", ORCHESTRATOR_MIGRATIONS);
  }

  /** Queues a new run, or an old one again. */
  queue(id: string, settings: RunSettings): void {
    this.store.run(
      `INSERT INTO runs (id, created, settings, state) VALUES (?, ?, ?, 'queued')
       ON CONFLICT (id) DO UPDATE SET settings = excluded.settings, state = 'queued', error = NULL`,
      ...[id, new Date().toISOString(), JSON.stringify(settings)],
    );
  }

  setState(id: string, state: RunState, error?: RunRecord["error"]): void {
    this.store.run(
      "UPDATE runs SET state = ?, error = ? WHERE id = ?",
      state,
      error ? JSON.stringify(error) : null,
      id,
    );
  }

  setCase(id: string, { name, gasUnit }: { name: string; gasUnit: string }): void {
    this.store.run("UPDATE runs SET case_name = ?, gas_unit = ? WHERE id = ?", name, gasUnit, id);
  }

  addDay(id: string, summary: DaySummary, tables: DayTables): void {
    const values = [id, summary.day, JSON.stringify(summary), JSON.stringify(tables)];
    this.store.run("INSERT OR IGNORE INTO days VALUES (?, ?, ?, ?)", ...values);
  }

  find(id: string): RunRecord | undefined {
    const row = this.store.one<RunRow>(`${RUNS} WHERE id = ?`, id);
    return row && toRecord(row);
  }

  /** Newest first. */
  list(limit: number, offset: number): RunRecord[] {
    return this.store
      .all<RunRow>(`${RUNS} ORDER BY rowid DESC LIMIT ? OFFSET ?`, limit, offset)
      .map(toRecord);
  }

  count(state: RunState): number {
    return this.store.all<{ runs: number }>("SELECT count(*) AS runs FROM runs WHERE state = ?", state)[0]
      .runs;
  }

  /** Oldest first. */
  unfinished(): RunRecord[] {
    return this.store
      .all<RunRow>(`${RUNS} WHERE state IN ('queued', 'running') ORDER BY rowid`)
      .map(toRecord);
  }

  /** Of the days that are done. */
  summary({ id, settings }: RunRecord): Summary {
    const sql = "SELECT case_name AS name, gas_unit AS gasUnit FROM runs WHERE id = ?";
    const [contract] = this.store.all<{ name: string; gasUnit: string }>(sql, id);
    return summarise(contract, settings, this.days(id, "summary"));
  }

  result(run: RunRecord): RunResult {
    return { summary: this.summary(run), tables: this.days(run.id, "tables") };
  }

  close(): void {
    this.store.close();
  }

  private days<T>(id: string, column: "summary" | "tables"): T[] {
    const sql = `SELECT ${column} AS json FROM days WHERE run = ? ORDER BY day`;
    return this.store.all<{ json: string }>(sql, id).map(({ json }) => JSON.parse(json));
  }
}
