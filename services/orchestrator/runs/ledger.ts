import type { DayRange, ResultByDay } from "../../../lib/results/by-day.js";
import type { FaultCode } from "../../../lib/rpc/fault.js";
import { labelsOf } from "../../../lib/run/labels.js";
import type { DaySummary, DayTables, RunResult, Summary } from "../../../lib/run/result.js";
import { type RunSettings, runSettingsSchema } from "../../../lib/run/settings.js";
import { summarise, type Terms } from "../../../lib/run/summary.js";
import type { Wait } from "../../../lib/run/waiting.js";
import { storedTables } from "../../../lib/store/day-tables.js";
import { DiskFull } from "../../../lib/store/faults.js";
import { Store } from "../../../lib/store/store.js";

/** Add a migration for every change; never edit one that has been released. */
const ORCHESTRATOR_MIGRATIONS = [
  `CREATE TABLE runs (
     id TEXT PRIMARY KEY, created TEXT NOT NULL, settings TEXT NOT NULL, state TEXT NOT NULL,
     case_name TEXT NOT NULL DEFAULT '', gas_unit TEXT NOT NULL DEFAULT '', error TEXT);
   CREATE TABLE days (
     run TEXT NOT NULL, day INTEGER NOT NULL, summary TEXT NOT NULL, tables TEXT NOT NULL,
     PRIMARY KEY (run, day))`,
  // When the state last changed, for `prune`. An older run may have been extended at any time up to now.
  `ALTER TABLE runs ADD COLUMN changed TEXT;
   UPDATE runs SET changed = strftime('%Y-%m-%dT%H:%M:%fZ')`,
  // The contract's calendar and currency, as JSON.
  "ALTER TABLE runs ADD COLUMN labels TEXT NOT NULL DEFAULT '{}'",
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
  /** Present while a running run waits. */
  waitingFor?: Wait[];
}

type RunRow = Omit<RunRecord, "settings" | "error" | "waitingFor"> & {
  settings: string;
  error: string | null;
};

const RUNS = `SELECT id, created, state, settings, error,
  (SELECT count(*) FROM days WHERE days.run = runs.id) AS daysDone FROM runs`;

const SAVE_AGAIN_MS = 1000;

/** The orchestrator's store: its runs, and what the operators disclosed of each day. */
export class Ledger {
  readonly store: Store;
  /** Waits are not stored: a full disk is one of their reasons, and a new process meets them again. */
  private readonly waits = new Map<string, Wait[]>();
  /** States that found the disk full. They hold at once, and are written when there is room. */
  private readonly unsaved = new Map<string, Pick<RunRow, "state" | "error">>();
  private saveAgain?: NodeJS.Timeout;

  constructor(folder?: string) {
    this.store = new Store(folder, "orchestrator", ORCHESTRATOR_MIGRATIONS, "owner");
  }

  /** Queues a new run, or an old one again. */
  queue(id: string, settings: RunSettings): void {
    this.store.run(
      `INSERT INTO runs (id, created, settings, state) VALUES (?, ?, ?, 'queued')
       ON CONFLICT (id) DO UPDATE SET settings = excluded.settings, state = 'queued', error = NULL`,
      ...[id, new Date().toISOString(), JSON.stringify(settings)],
    );
    this.unsaved.delete(id);
  }

  setState(id: string, state: RunState, error?: RunRecord["error"]): void {
    this.waits.delete(id);
    this.unsaved.set(id, { state, error: error ? JSON.stringify(error) : null });
    this.saveStates();
  }

  /** Says whom a run waits for. An empty list ends its wait, and so does any change of state. */
  setWaits(id: string, waits: Wait[]): void {
    if (waits.length > 0) this.waits.set(id, waits);
    else this.waits.delete(id);
  }

  isWaiting(id: string): boolean {
    return this.waits.has(id);
  }

  allWaits(): Wait[] {
    return [...this.waits.values()].flat();
  }

  setCase(id: string, terms: Terms): void {
    const sql = "UPDATE runs SET case_name = ?, gas_unit = ?, labels = ? WHERE id = ?";
    this.store.run(sql, terms.name, terms.gasUnit, JSON.stringify(labelsOf(terms)), id);
  }

  addDay(id: string, summary: DaySummary, tables: DayTables): void {
    const values = [id, summary.day, JSON.stringify(summary), JSON.stringify(tables)];
    this.store.run("INSERT OR IGNORE INTO days VALUES (?, ?, ?, ?)", ...values);
  }

  find(id: string): RunRecord | undefined {
    const row = this.store.one<RunRow>(`${RUNS} WHERE id = ?`, id);
    return row && this.toRecord(row);
  }

  /** Newest first. */
  list(limit: number, offset: number): RunRecord[] {
    return this.store
      .all<RunRow>(`${RUNS} ORDER BY rowid DESC LIMIT ? OFFSET ?`, limit, offset)
      .map((row) => this.toRecord(row));
  }

  count(state: RunState): number {
    return this.store.all<{ runs: number }>("SELECT count(*) AS runs FROM runs WHERE state = ?", state)[0]
      .runs;
  }

  /** Oldest first. */
  unfinished(): RunRecord[] {
    return this.store
      .all<RunRow>(`${RUNS} WHERE state IN ('queued', 'running') ORDER BY rowid`)
      .map((row) => this.toRecord(row));
  }

  /** Of the days that are done. */
  summary({ id, settings }: RunRecord, { from = 1, to = settings.days }: DayRange = {}): Summary {
    const sql = "SELECT case_name AS name, gas_unit AS gasUnit, labels FROM runs WHERE id = ?";
    const [{ labels, ...names }] = this.store.all<{ name: string; gasUnit: string; labels: string }>(sql, id);
    const days = this.store.all<{ summary: string }>(
      "SELECT summary FROM days WHERE run = ? AND day BETWEEN ? AND ? ORDER BY day",
      ...[id, from, to],
    );
    return summarise(
      { ...names, ...JSON.parse(labels) },
      settings,
      days.map(({ summary }) => JSON.parse(summary)),
    );
  }

  resultByDay(run: RunRecord, range?: DayRange): ResultByDay {
    return { summary: this.summary(run, range), tablesOf: storedTables(this.store, run.id, "tables", "$") };
  }

  /** The whole result, in memory. */
  result(run: RunRecord): RunResult {
    const days = this.store.all<{ tables: string }>(
      "SELECT tables FROM days WHERE run = ? ORDER BY day",
      run.id,
    );
    return { summary: this.summary(run), tables: days.map(({ tables }) => JSON.parse(tables)) };
  }

  close(): void {
    this.saveStates();
    clearTimeout(this.saveAgain);
    this.store.close();
  }

  private saveStates(): void {
    clearTimeout(this.saveAgain);
    try {
      for (const [id, { state, error }] of this.unsaved) {
        const sql = "UPDATE runs SET state = ?, error = ?, changed = ? WHERE id = ?";
        this.store.run(sql, state, error, new Date().toISOString(), id);
        this.unsaved.delete(id);
      }
    } catch (error) {
      if (!(error instanceof DiskFull)) throw error;
      this.saveAgain = setTimeout(() => this.saveStates(), SAVE_AGAIN_MS).unref();
    }
  }

  private toRecord(stored: RunRow): RunRecord {
    const { settings, error, ...row } = { ...stored, ...this.unsaved.get(stored.id) };
    const waitingFor = this.waits.get(row.id);
    return {
      ...row,
      settings: runSettingsSchema.parse(JSON.parse(settings)),
      ...(error !== null && { error: JSON.parse(error) }),
      ...(waitingFor && { waitingFor }),
    };
  }
}
