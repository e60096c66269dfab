import { mkdirSync, statfsSync } from "node:fs";
import { join } from "node:path";
import Database from "libsql";
import { cannotOpen, DiskFull, lacksRoom } from "./faults.js";
import { lockStore } from "./lock.js";
import {
  createIfAbsent,
  demandSound,
  knownVersion,
  type Migration,
  migrate,
  openExisting,
  type Parameter,
  type Sql,
  sqlOn,
} from "./open.js";

/**
 * An `owner` is a service: it locks the store, checks it, and makes or migrates it. A `guest` works beside the
 * owner, and takes the store as it is. `unlocked` is an owner that takes no lock.
 */
export type Access = "owner" | "guest" | "unlocked";

/** With less free than this, the next write is sure to be among the last. */
const LEAST_ROOM = 64 * 1024;

/** A service's SQLite file. Its `user_version` counts the migrations that it has had. */
export class Store {
  private readonly file: string;
  private readonly database: Database.Database;
  private readonly sql: Sql;
  private readonly unlock?: () => void;
  /** The size of the largest write that has found no room since there last was room. */
  private refusedBytes = 0;

  /**
   * With no folder the store lives in memory. `migrations` may only ever grow at its end. A guest that gives none
   * takes a store of any version.
   */
  constructor(
    private readonly folder: string | undefined,
    name: string,
    migrations: readonly Migration[],
    private readonly access: Access = "unlocked",
  ) {
    this.file = folder === undefined ? ":memory:" : storeFile(folder, name);
    if (folder === undefined) {
      this.database = new Database(this.file);
      this.sql = sqlOn(this.database);
      migrate(this.database, migrations, 0);
      return;
    }
    try {
      if (access !== "guest") {
        mkdirSync(folder, { recursive: true, mode: 0o700 });
        if (access === "owner") this.unlock = lockStore(folder, name);
        createIfAbsent(this.file, migrations);
      }
      this.database = openExisting(this.file);
      this.sql = sqlOn(this.database);
      const version = knownVersion(this.database, this.file, migrations.length || Infinity);
      if (access === "guest") return;
      demandSound(this.database, this.file);
      // The read opens the log, without which a checkpoint fails.
      this.database.exec("PRAGMA journal_mode = WAL; SELECT count(*) FROM sqlite_master");
      migrate(this.database, migrations, version);
    } catch (error) {
      this.unlock?.();
      throw cannotOpen(this.file, error);
    }
  }

  all<Row>(sql: string, ...parameters: Parameter[]): Row[] {
    return this.sql.all(sql, ...parameters);
  }

  one<Row>(sql: string, ...parameters: Parameter[]): Row | undefined {
    return this.all<Row>(sql, ...parameters)[0];
  }

  /** A store that no service has migrated yet lacks some tables. */
  has(table: string): boolean {
    return this.one("SELECT 1 FROM sqlite_master WHERE name = ?", table) !== undefined;
  }

  /** Returns how many rows changed. It throws `DiskFull` when there is no room. */
  run(sql: string, ...parameters: Parameter[]): number {
    try {
      return this.sql.run(sql, ...parameters);
    } catch (error) {
      if (!lacksRoom(error)) throw error;
      const bytes = parameters.reduce<number>((sum, value) => sum + String(value).length, LEAST_ROOM);
      this.refusedBytes = Math.max(this.refusedBytes, bytes);
      throw new DiskFull(this.file, error);
    }
  }

  /** Makes all of `work`'s writes, or none. */
  atomically<T>(work: () => T): T {
    if (this.database.inTransaction) return work();
    this.run("BEGIN IMMEDIATE");
    try {
      const result = work();
      this.run("COMMIT");
      return result;
    } finally {
      // On a full disk SQLite has rolled back by itself.
      if (this.database.inTransaction) this.database.exec("ROLLBACK");
    }
  }

  /** Deletes every row of every table. */
  clear(): void {
    for (const { name } of this.all<{ name: string }>("SELECT name FROM sqlite_master WHERE type = 'table'"))
      this.run(`DELETE FROM "${name}"`);
  }

  /** What the store's disk has left. */
  freeBytes(): number {
    if (this.folder === undefined) return Infinity;
    const { bavail, bsize } = statfsSync(this.folder);
    return bavail * bsize;
  }

  /** Whether writes can go on. After a refused one it tries as large a write, since a quota shows in no other way. */
  hasRoom(): boolean {
    if (this.freeBytes() < LEAST_ROOM) return false;
    if (this.refusedBytes === 0) return true;
    try {
      this.database.exec(
        `DROP TABLE IF EXISTS room; CREATE TABLE room AS SELECT zeroblob(${this.refusedBytes}); DROP TABLE room`,
      );
    } catch (error) {
      if (lacksRoom(error)) return false;
      throw error;
    }
    this.refusedBytes = 0;
    return true;
  }

  /** Moves the write-ahead log into the store's file. With no room for that, the log stays and nothing is lost. */
  checkpoint(): void {
    try {
      this.database.exec("PRAGMA wal_checkpoint(TRUNCATE)");
    } catch (error) {
      if (!lacksRoom(error)) throw error;
    }
  }

  close(): void {
    if (this.access !== "guest") this.checkpoint();
    this.database.close();
    this.unlock?.();
  }
}

export function storeFile(folder: string, name: string): string {
  return join(folder, `${name}.sqlite`);
}
