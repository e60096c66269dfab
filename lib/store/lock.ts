import { join } from "node:path";
import Database from "libsql";
import { refuse } from "../errors.js";
import { codeOf } from "./faults.js";

/** A process that has just been killed may need a moment to let go. */
const PATIENCE_MS = 1000;

/**
 * Takes a store for this process alone, and returns what frees it. The lock is an open transaction on an empty
 * file beside the store. The operating system holds it, so it reaches across containers and ends with the process.
 */
export function lockStore(folder: string, name: string): () => void {
  const lock = new Database(join(folder, `${name}.lock`));
  try {
    lock.exec(`PRAGMA busy_timeout = ${PATIENCE_MS}; PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE`);
  } catch (error) {
    lock.close();
    if (codeOf(error) !== "SQLITE_BUSY") throw error;
    refuse(
      { file: folder },
      `The ${name} store here is locked: another process has it in use.`,
      "Stop that process, or name another folder.",
    );
  }
  return () => {
    if (!lock.open) return;
    lock.exec("ROLLBACK");
    lock.close();
  };
}
