import { randomUUID } from "node:crypto";
import { Store } from "../../lib/store/store.js";
import type { Brief, Reply } from "./reply.js";

export const STORE_NAME = "study";

/** MWh. Less is the solver's rounding. */
export const LEAST_SHED = 0.001;

/** Add a migration for every change; never edit one that has been released. */
const MIGRATIONS = [
  `CREATE TABLE study (id TEXT NOT NULL, version TEXT NOT NULL);
   CREATE TABLE scenarios (
     id TEXT PRIMARY KEY, name TEXT NOT NULL, brief TEXT NOT NULL,
     refuted INTEGER, shed REAL, cost REAL, folder TEXT);
   CREATE INDEX worst_first ON scenarios (refuted DESC, shed DESC, cost DESC, id) WHERE cost IS NOT NULL;
   CREATE TABLE results (id TEXT PRIMARY KEY, packed TEXT NOT NULL)`,
] as const;

const WORST =
  "SELECT id FROM scenarios WHERE cost IS NOT NULL ORDER BY refuted DESC, shed DESC, cost DESC, id LIMIT ?";

/** A finished scenario. `folder` holds its full result. */
export type Finished = Brief & { name: string; folder?: string };

/** What a study has finished. Each scenario is on disk before it counts, and counts once. */
export class StudyStore {
  readonly #store: Store;

  /** With no folder, nothing outlives the process. */
  constructor(folder: string | undefined) {
    this.#store = new Store(folder, STORE_NAME, MIGRATIONS, "owner");
  }

  /** The id under which a queue knows the study, and the version that ran it. */
  identity(): { id: string; version: string } | undefined {
    return this.#store.one("SELECT id, version FROM study");
  }

  /** Forgets any earlier study, and returns the id of the new one. */
  begin(version: string): string {
    const id = randomUUID();
    this.#store.atomically(() => {
      this.#store.clear();
      this.#store.run("INSERT INTO study VALUES (?, ?)", id, version);
    });
    return id;
  }

  /** The full result stays only while it is among the `keep` worst. */
  record({ id, name }: { id: string; name: string }, { packed, ...brief }: Reply, keep: number): void {
    const { loadShed = 0, electricityCost = null } = brief.trial?.result.summary ?? {};
    const refuted = Number(brief.trial?.verdict.outcome === "failed");
    this.#store.atomically(() => {
      this.#store.run(
        "INSERT OR REPLACE INTO scenarios VALUES (?, ?, ?, ?, ?, ?, NULL)",
        ...[id, name, JSON.stringify(brief), refuted, loadShed < LEAST_SHED ? 0 : loadShed, electricityCost],
      );
      if (packed === undefined || keep === 0) return;
      this.#store.run("INSERT OR REPLACE INTO results VALUES (?, ?)", id, packed);
      if (keep < Infinity) this.#store.run(`DELETE FROM results WHERE id NOT IN (${WORST})`, keep);
    });
  }

  finished(): Map<string, Finished> {
    const sql = "SELECT id, name, brief, folder FROM scenarios";
    const rows = this.#store.all<{ id: string; name: string; brief: string; folder: string | null }>(sql);
    return new Map(
      rows.map(({ id, name, brief, folder }) => [
        id,
        { ...JSON.parse(brief), name, folder: folder ?? undefined },
      ]),
    );
  }

  /** Ids: first those that the verifier refutes, then by load shed, and then by electricity cost. */
  worst(count: number): string[] {
    return this.#store.all<{ id: string }>(WORST, count < Infinity ? count : -1).map(({ id }) => id);
  }

  packed(id: string): string | undefined {
    return this.#store.one<{ packed: string }>("SELECT packed FROM results WHERE id = ?", id)?.packed;
  }

  /** Notes that a full result has moved into a folder. */
  moved(id: string, folder: string): void {
    this.#store.atomically(() => {
      this.#store.run("UPDATE scenarios SET folder = ? WHERE id = ?", folder, id);
      this.#store.run("DELETE FROM results WHERE id = ?", id);
    });
  }

  close(): void {
    this.#store.close();
  }
}
