import { extendChain } from "../disclosures/chain.js";
import type { Sql } from "../store/open.js";

/** An operator's store. Add a migration for every change; never edit one that has been released. */
export const OPERATOR_MIGRATIONS = [
  `CREATE TABLE runs (
     id TEXT PRIMARY KEY, created TEXT NOT NULL, settings TEXT NOT NULL,
     case_name TEXT NOT NULL, gas_unit TEXT NOT NULL, fingerprint TEXT NOT NULL,
     begun INTEGER NOT NULL DEFAULT 0);
   CREATE TABLE failures (run TEXT PRIMARY KEY, at TEXT NOT NULL, reason TEXT NOT NULL);
   CREATE TABLE steps (
     run TEXT NOT NULL, day INTEGER NOT NULL, name TEXT NOT NULL, round INTEGER NOT NULL,
     input_digest TEXT NOT NULL, output TEXT NOT NULL, PRIMARY KEY (run, day, name, round));
   CREATE TABLE days (
     run TEXT NOT NULL, day INTEGER NOT NULL, state TEXT NOT NULL, report TEXT NOT NULL,
     PRIMARY KEY (run, day));
   CREATE TABLE disclosures (
     id INTEGER PRIMARY KEY, at TEXT NOT NULL, direction TEXT NOT NULL, peer TEXT NOT NULL,
     method TEXT NOT NULL, run TEXT, day INTEGER, bytes INTEGER NOT NULL, message TEXT NOT NULL);
   CREATE INDEX disclosures_by_run ON disclosures (run, id)`,
  // The contract's calendar and currency, as JSON.
  "ALTER TABLE runs ADD COLUMN labels TEXT NOT NULL DEFAULT '{}'",
  // Each day's inputs, live runs and approvals. A manifest is the hash of each file, by its path.
  `ALTER TABLE runs ADD COLUMN name TEXT;
   ALTER TABLE runs ADD COLUMN live INTEGER NOT NULL DEFAULT 0;
   ALTER TABLE runs ADD COLUMN attempt INTEGER NOT NULL DEFAULT 0;
   ALTER TABLE runs ADD COLUMN awaited INTEGER NOT NULL DEFAULT 0;
   ALTER TABLE runs ADD COLUMN redo INTEGER NOT NULL DEFAULT 0;
   ALTER TABLE runs ADD COLUMN agreed TEXT;
   CREATE TABLE files (hash TEXT PRIMARY KEY, content TEXT NOT NULL);
   CREATE TABLE day_inputs (run TEXT NOT NULL, day INTEGER NOT NULL, manifest TEXT NOT NULL, PRIMARY KEY (run, day));
   CREATE TABLE uploads (
     run TEXT NOT NULL, path TEXT NOT NULL, hash TEXT NOT NULL, replaces TEXT NOT NULL, PRIMARY KEY (run, path));
   CREATE TABLE earlier_days (
     run TEXT NOT NULL, day INTEGER NOT NULL, version INTEGER NOT NULL, replaced TEXT NOT NULL,
     report TEXT NOT NULL, manifest TEXT, PRIMARY KEY (run, day, version));
   CREATE TABLE approvals (
     id TEXT PRIMARY KEY, run TEXT NOT NULL, day INTEGER NOT NULL, attempt INTEGER NOT NULL, method TEXT NOT NULL,
     at TEXT NOT NULL, decision TEXT, decided TEXT, message TEXT NOT NULL);
   CREATE INDEX approvals_by_run ON approvals (run, attempt)`,
  // How often each day has been begun, and the disclosure log's hash chain. A link stays when its entry is pruned.
  `CREATE TABLE day_counts (day TEXT PRIMARY KEY, runs INTEGER NOT NULL);
   CREATE TABLE disclosure_chain (
     id INTEGER PRIMARY KEY, digest TEXT NOT NULL, hash TEXT NOT NULL, pruned INTEGER NOT NULL DEFAULT 0);
   CREATE TABLE disclosure_head (one INTEGER PRIMARY KEY CHECK (one = 1), id INTEGER NOT NULL, hash TEXT NOT NULL)`,
  (sql: Sql) => extendChain(sql, 1),
] as const;
