import { InputError } from "../errors.js";

/** A write found no room, and changed nothing. The same write works once there is room. */
export class DiskFull extends Error {
  override readonly name = "DiskFull";

  constructor(file: string, cause: unknown) {
    super(`${file} cannot grow: its disk is full, or refuses writes. Make room on it.`, { cause });
  }
}

/** SQLite reports a quota as a failed write, and a full disk under its WAL index as a failed resize. */
const NO_ROOM = ["SQLITE_FULL", "SQLITE_IOERR_WRITE", "SQLITE_IOERR_SHMSIZE", "ENOSPC", "EDQUOT"];

export function codeOf(error: unknown): string {
  return (error as { code?: string }).code ?? "";
}

export function lacksRoom(error: unknown): boolean {
  return NO_ROOM.includes(codeOf(error));
}

export function damaged(file: string, cause: string): InputError {
  const fix = "Restore a backup, or move the store's files away to start with no runs.";
  return new InputError([{ file, cause, fix }]);
}

/** Why a store could not be opened, for the person who started the service. */
export function cannotOpen(file: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  if (lacksRoom(error)) {
    return new InputError([{ file, cause: "Its disk is full, or refuses writes.", fix: "Make room on it." }]);
  }
  const cause = `It cannot be opened as a store (${(error as Error).message}).`;
  if (/^SQLITE_(CORRUPT|NOTADB)/.test(codeOf(error))) return damaged(file, cause);
  return new InputError([{ file, cause, fix: "Name a writable data folder, or restore a backup." }]);
}
