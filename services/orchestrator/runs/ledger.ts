import type { DayRange, ResultByDay } from "../../../lib/results/by-day.js";
import type { FaultCode } from "../../../lib/rpc/fault.js";
import { labelsOf } from "../../../lib/run/labels.js";
import type { DaySummary, DayTables, RunResult, Summary } from "../../../lib/run/result.js";
import { type RunExtras, type RunSettings, runSettingsSchema } from "../../../lib/run/settings.js";
import { summarise, type Terms } from "../../../lib/run/summary.js";
import type { Wait } from "../../../lib/run/waiting.js";
import { dayRow, storedTables } from "../../../lib/store/day-tables.js";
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
  // Names and live runs. `staff_waits` is stored so that a wait keeps its start through a restart.
  `ALTER TABLE runs ADD COLUMN name TEXT;
   ALTER TABLE runs ADD COLUMN live INTEGER NOT NULL DEFAULT 0;
   ALTER TABLE runs ADD COLUMN attempt INTEGER NOT NULL DEFAULT 0;
   ALTER TABLE runs ADD COLUMN setback TEXT;
   ALTER TABLE runs ADD COLUMN staff_waits TEXT NOT NULL DEFAULT '[]';
   CREATE TABLE earlier_days (
     run TEXT NOT NULL, day INTEGER NOT NULL, version INTEGER NOT NULL, replaced TEXT NOT NULL,
     summary TEXT NOT NULL, tables TEXT NOT NULL, PRIMARY KEY (run, day, version))`,
] as const;

export const RUN_STATES = ["queued", "running", "done", "failed", "cancelled"] as const;
export type RunState = (typeof RUN_STATES)[number];

export interface RunRecord extends RunExtras {
  id: string;
  created: string;
  state: RunState;
  settings: RunSettings;
  daysDone: number;
  error?: { code: FaultCode; message: string };
  /** Why the last attempt at a live run's next day ended. */
  setback?: { party: Wait["party"]; code: FaultCode; message: string };
  /** Present while a running run waits. */
  waitingFor?: Wait[];
}

type RunRow = Pick<RunRecord, "id" | "created" | "state" | "daysDone"> & {
  name: string | null;
  live: number;
  setback: string | null;
  staffWaits: string;
  settings: string;
  error: string | null;
};

const RUNS = `SELECT id, created, state, settings, error, name, live, setback, staff_waits AS staffWaits,
  (SELECT count(*) FROM days WHERE days.run = runs.id) AS daysDone FROM runs`;

const SAVE_AGAIN_MS = 1000;

/** The orchestrator's store: its runs, and what the operators disclosed of each day. */
export class Ledger {
  readonly store: Store;
  /** Waits for a fault to pass are not stored: a full disk is one of their reasons, and a new process meets them again. */
  private readonly waits = new Map<string, Wait[]>();
  /** States that found the disk full. They hold at once, and are written when there is room. */
  private readonly unsaved = new Map<string, Pick<RunRow, "state" | "error">>();
  private saveAgain?: NodeJS.Timeout;

  constructor(folder?: string) {
    this.store = new Store(folder, "orchestrator", ORCHESTRATOR_MIGRATIONS, "owner");
  }

  /** Queues a new run, or an old one again. */
  queue(id: string, settings: RunSettings, { name, live }: RunExtras = {}): void {
    this.store.run(
      `INSERT INTO runs (id, created, settings, state, name, live) VALUES (?, ?, ?, 'queued', ?, ?)
       ON CONFLICT (id) DO UPDATE SET settings = excluded.settings, state = 'queued', error = NULL, staff_waits = '[]'`,
      ...[id, new Date().toISOString(), JSON.stringify(settings), name ?? null, live ? 1 : 0],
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
    return this.unfinished().flatMap(({ waitingFor = [] }) => waitingFor);
  }

  staffWaits(id: string): Wait[] {
    return JSON.parse(
      this.store.all<{ waits: string }>("SELECT staff_waits AS waits FROM runs WHERE id = ?", id)[0].waits,
    );
  }

  /** Says whose staff a run waits for, and returns whether that is news. */
  setStaffWaits(id: string, waits: Wait[]): boolean {
    const text = JSON.stringify(waits);
    return (
      this.store.run("UPDATE runs SET staff_waits = ? WHERE id = ? AND staff_waits <> ?", text, id, text) > 0
    );
  }

  /** How often a day of the run has been started afresh. */
  attempt(id: string): number {
    return this.store.all<{ attempt: number }>("SELECT attempt FROM runs WHERE id = ?", id)[0].attempt;
  }

  /** Has the operators start the next day afresh. */
  nextAttempt(id: string, setback?: RunRecord["setback"]): void {
    const sql = "UPDATE runs SET attempt = attempt + 1, setback = ?, staff_waits = '[]' WHERE id = ?";
    this.store.run(sql, setback ? JSON.stringify(setback) : null, id);
  }

  /** Keeps a finished day aside as an earlier version, so that it is the next day again. */
  redo(id: string, day: number): void {
    this.store.atomically(() => {
      this.store.run(
        `INSERT INTO earlier_days
         SELECT run, day, 1 + (SELECT count(*) FROM earlier_days WHERE run = days.run AND day = days.day), ?, summary, tables
         FROM days WHERE run = ? AND day = ?`,
        ...[new Date().toISOString(), id, day],
      );
      this.store.run("DELETE FROM days WHERE run = ? AND day = ?", id, day);
      this.nextAttempt(id);
    });
  }

  setCase(id: string, terms: Terms): void {
    const sql = "UPDATE runs SET case_name = ?, gas_unit = ?, labels = ? WHERE id = ?";
    this.store.run(sql, terms.name, terms.gasUnit, JSON.stringify(labelsOf(terms)), id);
  }

  addDay(id: string, summary: DaySummary, tables: DayTables): void {
    const values = [id, summary.day, JSON.stringify(summary), JSON.stringify(tables)];
    this.store.atomically(() => {
      this.store.run("INSERT OR IGNORE INTO days VALUES (?, ?, ?, ?)", ...values);
      this.store.run("UPDATE runs SET setback = NULL WHERE id = ? AND setback IS NOT NULL", id);
    });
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
  summary({ id, settings }: RunRecord, { from = 1, to = settings.days, version }: DayRange = {}): Summary {
    const sql = "SELECT case_name AS name, gas_unit AS gasUnit, labels FROM runs WHERE id = ?";
    const [{ labels, ...names }] = this.store.all<{ name: string; gasUnit: string; labels: string }>(sql, id);
    const days = this.store.all<{ summary: string }>(
      "SELECT summary FROM days WHERE run = ? AND day BETWEEN ? AND ? ORDER BY day",
      ...[id, from, version ? to - 1 : to],
    );
    if (version) {
      const [source, ...values] = dayRow(id, to, { to, version });
      days.push(...this.store.all<{ summary: string }>(`SELECT summary FROM ${source}`, ...values));
    }
    return summarise(
      { ...names, ...JSON.parse(labels) },
      version ? { ...settings, days: Math.max(to, settings.days) } : settings,
      days.map(({ summary }) => JSON.parse(summary)),
    );
  }

  resultByDay(run: RunRecord, range?: DayRange): ResultByDay {
    return {
      summary: this.summary(run, range),
      tablesOf: storedTables(this.store, run.id, "tables", "$", range),
    };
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
    const {
      settings: text,
      error,
      name,
      live,
      setback,
      staffWaits,
      ...row
    } = { ...stored, ...this.unsaved.get(stored.id) };
    const settings = runSettingsSchema.parse(JSON.parse(text));
    const forStaff: Wait[] = row.state === "running" ? JSON.parse(staffWaits) : [];
    const waitingFor = [...(this.waits.get(row.id) ?? []), ...forStaff];
    return {
      ...row,
      ...(name !== null && { name }),
      ...(live === 1 && { live: true }),
      // A live run is as long as the days that it has finished.
      settings: live ? { ...settings, days: Math.max(1, row.daysDone) } : settings,
      ...(error !== null && { error: JSON.parse(error) }),
      ...(setback !== null && { setback: JSON.parse(setback) }),
      ...(waitingFor.length > 0 && { waitingFor }),
    };
  }
}
