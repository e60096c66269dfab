import { mkdirSync } from "node:fs";
import { join } from "node:path";
import Database from "libsql";
import { InputError } from "../errors.js";

type Parameter = string | number | null;

/** A service's SQLite file. Its `user_version` counts the migrations that it has had. */
export class Store {
  private readonly database: Database.Database;
  private readonly statements = new Map<string, Database.Statement<Parameter[][]>>();

  /** With no folder the store lives in memory. `migrations` may only ever grow at its end. */
  constructor(folder: string | undefined, name: string, migrations: readonly string[]) {
    const file = folder === undefined ? ":memory:" : storeFile(folder, name);
    try {
      if (folder !== undefined) mkdirSync(folder, { recursive: true, mode: 0o700 });
      this.database = new Database(file);
      this.database.exec("PRAGMA busy_timeout = 5000; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL");
    } catch (error) {
      const cause = `It cannot be opened as a store (${(error as Error).message}).`;
      throw new InputError([{ file, cause, fix: "Name a writable data folder, or restore a backup." }]);
    }
    this.migrate(file, migrations);
  }

  all<Row>(sql: string, ...parameters: Parameter[]): Row[] {
    return this.prepare(sql).all(parameters) as Row[];
  }

  one<Row>(sql: string, ...parameters: Parameter[]): Row | undefined {
    return this.all<Row>(sql, ...parameters)[0];
  }

  run(sql: string, ...parameters: Parameter[]): void {
    this.prepare(sql).run(parameters);
  }

  close(): void {
    this.database.exec("PRAGMA wal_checkpoint(TRUNCATE)");
    this.database.close();
  }

  private prepare(sql: string): Database.Statement<Parameter[][]> {
    const statement = this.statements.get(sql) ?? this.database.prepare<Parameter[][]>(sql);
    this.statements.set(sql, statement);
    return statement;
  }

  private migrate(file: string, migrations: readonly string[]): void {
    const version = this.one<{ user_version: number }>("PRAGMA user_version")?.user_version ?? 0;
    if (version > migrations.length) {
      const cause = `The store has version ${version}, and this release knows ${migrations.length}.`;
      throw new InputError([{ file, cause, fix: "Upgrade gridpipe, or restore an older backup." }]);
    }
    for (let next = version; next < migrations.length; next++) {
      this.database.transaction(() =>
        this.database.exec(`${migrations[next]}; PRAGMA user_version = ${next + 1}`),
      )();
    }
  }
}

export function storeFile(folder: string, name: string): string {
  return join(folder, `${name}.sqlite`);
}
