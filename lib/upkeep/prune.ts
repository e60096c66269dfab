import { setTimeout } from "node:timers/promises";
import { InputError } from "../errors.js";
import type { Role } from "../identity/identity.js";
import { Store } from "../store/store.js";

export interface PruneOptions {
  /** Takes the runs in which nothing has happened since this time. */
  before?: Date;
  /** Takes this run, whatever its age. */
  run?: string;
  /** Also deletes an operator's disclosure logs of those runs. */
  disclosures?: boolean;
  dryRun?: boolean;
}

/** The ids of the runs that went, and of those whose disclosure logs went. */
export interface Pruned {
  runs: string[];
  logs: string[];
}

/** The tables whose rows mean nothing without their run. */
const OF_A_RUN = {
  orchestrator: ["days", "earlier_days"],
  operator: ["days", "steps", "earlier_days", "day_inputs", "uploads", "approvals"],
};

const UNUSED_FILE = `hash NOT IN (
  SELECT value FROM day_inputs, json_each(manifest) UNION SELECT value FROM earlier_days, json_each(manifest)
  UNION SELECT hash FROM uploads)`;

const BATCH_MS = 200;

/** Deletes runs from a store, which a service may be using. If it is cut short, the next call finishes the work. */
export async function pruneStore(folder: string, role: Role, options: PruneOptions): Promise<Pruned> {
  const store = new Store(folder, role, [], "guest");
  try {
    const pruned =
      role === "orchestrator" ? pruneLedger(store, options) : await pruneOperator(store, options);
    if (options.dryRun) return pruned;
    for (const table of OF_A_RUN[role === "orchestrator" ? role : "operator"]) {
      if (store.has(table)) await deleteRows(store, table, "run NOT IN (SELECT id FROM runs)", 1);
    }
    if (store.has("files")) await deleteRows(store, "files", UNUSED_FILE, 50);
    await shrink(store);
    return pruned;
  } finally {
    store.close();
  }
}

/** A run's own row goes first and at once, so that nothing reads or resumes a run that has lost some days. */
function takeRuns(store: Store, where: string, value: string, dryRun = false): string[] {
  const ids = store.all<{ id: string }>(`SELECT id FROM runs WHERE ${where}`, value).map(({ id }) => id);
  return ids.filter((id) => dryRun || store.run(`DELETE FROM runs WHERE ${where} AND id = ?`, value, id) > 0);
}

function pruneLedger(store: Store, { before, run = "", dryRun }: PruneOptions): Pruned {
  if (before && !store.one("SELECT 1 FROM pragma_table_info('runs') WHERE name = 'changed'")) {
    throw new InputError("This store does not yet say when runs ended. Start the orchestrator on it once.");
  }
  const where = `state NOT IN ('queued', 'running') AND ${before ? "changed < ?" : "id = ?"}`;
  return { runs: takeRuns(store, where, before?.toISOString() ?? run, dryRun), logs: [] };
}

async function pruneOperator(store: Store, options: PruneOptions): Promise<Pruned> {
  const { before, run = "", disclosures, dryRun } = options;
  const value = before?.toISOString() ?? run;
  const lastMessage = (id: string) =>
    `(SELECT at FROM disclosures WHERE run = ${id} ORDER BY id DESC LIMIT 1)`;
  const runs = takeRuns(
    store,
    before ? `coalesce(${lastMessage("runs.id")}, created) < ?` : "id = ?",
    value,
    dryRun,
  );
  const logs = disclosures
    ? store
        .all<{ run: string }>(
          `SELECT run FROM (SELECT DISTINCT run FROM disclosures) AS logs
           WHERE ${before ? `${lastMessage("logs.run")} < ?` : "run = ?"}`,
          value,
        )
        .map((log) => log.run)
    : [];
  if (dryRun) return { runs, logs };
  store.run(
    `DELETE FROM failures WHERE run NOT IN (SELECT id FROM runs) AND ${before ? "at <" : "run ="} ?`,
    value,
  );
  for (const id of logs) await deleteEntries(store, "run = ?", 20, id);
  if (disclosures && before) await deleteEntries(store, "run IS NULL AND at < ?", 1000, value);
  return { runs, logs };
}

/** Newest first, so that what is left of a log at any moment is its unbroken beginning. */
function batchOf(table: string, where: string, rows: number): string {
  return `rowid IN (SELECT rowid FROM ${table} WHERE ${where} ORDER BY rowid DESC LIMIT ${rows})`;
}

function deleteRows(store: Store, table: string, where: string, rows: number) {
  return inTurns(() => store.run(`DELETE FROM ${table} WHERE ${batchOf(table, where, rows)}`) > 0);
}

/** An entry of the disclosure log leaves its link behind, so that the hash chain stays whole. */
function deleteEntries(store: Store, where: string, rows: number, value: string) {
  const batch = batchOf("disclosures", where, rows);
  const deleteBatch = () => {
    if (store.has("disclosure_chain"))
      store.run(`UPDATE disclosure_chain SET pruned = 1 WHERE ${batch}`, value);
    return store.run(`DELETE FROM disclosures WHERE ${batch}`, value) > 0;
  };
  return inTurns(() => store.atomically(deleteBatch));
}

/** Hands free pages back to the disk. A store that was made without this ability keeps them for new runs. */
async function shrink(store: Store): Promise<void> {
  const freePages = () => store.one<{ freelist_count: number }>("PRAGMA freelist_count")?.freelist_count ?? 0;
  await inTurns(() => {
    const before = freePages();
    store.all("PRAGMA incremental_vacuum(256)");
    return freePages() < before;
  });
  store.checkpoint();
}

/** Repeats a small write while it has more to do, with pauses in which the service can write. */
async function inTurns(write: () => boolean): Promise<void> {
  for (let began = performance.now(); write(); ) {
    if (performance.now() - began < BATCH_MS) continue;
    await setTimeout(BATCH_MS);
    began = performance.now();
  }
}
