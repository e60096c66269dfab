import { existsSync, renameSync, rmSync, statSync } from "node:fs";
import Database from "libsql";
import { refuse } from "../errors.js";
import { damaged } from "./faults.js";

export type Parameter = string | number | null;

/** Reads and writes a store. */
export interface Sql {
  all<Row>(sql: string, ...parameters: Parameter[]): Row[];
  /** Returns how many rows changed. */
  run(sql: string, ...parameters: Parameter[]): number;
}

/** Statements, or a function for what SQL cannot do. */
export type Migration = string | ((sql: Sql) => void);

/** Makes a store aside and then moves it in, so that a store's file is never seen half made. */
export function createIfAbsent(file: string, migrations: readonly Migration[]): void {
  if (existsSync(file)) return;
  if (statSync(`${file}-wal`, { throwIfNoEntry: false })?.size) {
    throw damaged(file, "The store is missing, though its -wal file is there.");
  }
  const draft = `${file}.new`;
  for (const left of [draft, `${draft}-journal`]) rmSync(left, { force: true });
  const database = new Database(draft);
  try {
    // This lets `prune` hand room back to the disk.
    database.exec("PRAGMA auto_vacuum = INCREMENTAL");
    migrate(database, migrations, 0);
  } finally {
    database.close();
  }
  renameSync(draft, file);
}

/** Opens a store that must be there. SQLite would take an empty file for a new one, and delete its -wal file. */
export function openExisting(file: string): Database.Database {
  if (statSync(file).size === 0) throw damaged(file, "The store is empty (0 bytes), so its runs are lost.");
  const database = new Database(file);
  // A container has no folder for temporary files.
  database.exec("PRAGMA busy_timeout = 5000; PRAGMA synchronous = FULL; PRAGMA temp_store = MEMORY");
  if (versionOf(database) === 0) throw damaged(file, "The file is damaged, or is no gridpipe store.");
  return database;
}

/** Reads every page, and refuses a store whose structure is broken. */
export function demandSound(database: Database.Database, file: string): void {
  const [[finding]] = database.prepare("PRAGMA quick_check(1)").raw().all() as string[][];
  if (finding !== "ok") throw damaged(file, `The store is damaged (${finding.split("\n").at(-1)}).`);
}

/** The store's version, which must be one that this release knows. */
export function knownVersion(database: Database.Database, file: string, latest: number): number {
  const version = versionOf(database);
  if (version <= latest) return version;
  return refuse(
    { file },
    `The store has version ${version}, and this release knows ${latest}.`,
    "Upgrade gridpipe, or restore an older backup.",
  );
}

export function migrate(
  database: Database.Database,
  migrations: readonly Migration[],
  version: number,
): void {
  for (let next = version; next < migrations.length; next++) {
    const migration = migrations[next];
    try {
      database.exec("BEGIN");
      if (typeof migration === "string") database.exec(migration);
      else migration(sqlOn(database));
      database.exec(`PRAGMA user_version = ${next + 1}; COMMIT`);
    } finally {
      // On a full disk SQLite has rolled back by itself.
      if (database.inTransaction) database.exec("ROLLBACK");
    }
  }
}

/** Prepares each statement once, however often it runs. */
export function sqlOn(database: Database.Database): Sql {
  const statements = new Map<string, Database.Statement<Parameter[][]>>();
  const prepare = (sql: string) => {
    const statement = statements.get(sql) ?? database.prepare<Parameter[][]>(sql);
    statements.set(sql, statement);
    return statement;
  };
  return {
    all: <Row>(sql: string, ...parameters: Parameter[]) => prepare(sql).all(parameters) as Row[],
    run: (sql: string, ...parameters: Parameter[]) => prepare(sql).run(parameters).changes,
  };
}

function versionOf(database: Database.Database): number {
  return (database.prepare("PRAGMA user_version").raw().all() as number[][])[0][0];
}
