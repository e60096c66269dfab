import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { InputError } from "../errors.js";
import type { Role } from "../identity/identity.js";
import { cannotOpen, codeOf, lacksRoom } from "../store/faults.js";
import { lockStore } from "../store/lock.js";
import { demandSound, openExisting } from "../store/open.js";
import { storeFile } from "../store/store.js";
import { demandRolesIn, rolesIn } from "./stores.js";

/**
 * Copies the stores of one folder into another, each as it stood at one moment: a backup, or the other way round a
 * restore. A service may be running on `from`, but not on `to`. Returns the files that it wrote.
 */
export function copyStores(from: string, to: string): string[] {
  const roles = demandRolesIn(from);
  if (existsSync(to) && realpathSync(from) === realpathSync(to)) {
    throw new InputError(`${to} is the folder that is to be copied. Name another.`);
  }
  return roles.map((role) => {
    try {
      return copyStore(role, from, to);
    } catch (error) {
      if (error instanceof InputError) throw error;
      if (/^SQLITE_(CORRUPT|NOTADB)/.test(codeOf(error))) throw cannotOpen(storeFile(from, role), error);
      const cause = lacksRoom(error) ? "its disk is full" : (error as Error).message;
      throw new Error(`Nothing was copied to ${to} (${cause}). What it held is unchanged.`);
    }
  });
}

/** Refuses to restore one service's backup into another's folder, where it would seem to work and do nothing. */
export function demandSameRoles(backup: string, data: string): void {
  const own = rolesIn(data);
  const stranger = demandRolesIn(backup).find((role) => own.length > 0 && !own.includes(role));
  if (!stranger) return;
  throw new InputError(
    `${backup} holds the ${stranger}'s store, and ${data} the ${own[0]}'s. Name this service's own backup.`,
  );
}

function copyStore(role: Role, from: string, to: string): string {
  const [source, file] = [storeFile(from, role), storeFile(to, role)];
  const draft = `${file}.new`;
  const discardDraft = () => {
    for (const left of [draft, `${draft}-journal`]) rmSync(left, { force: true });
  };
  mkdirSync(to, { recursive: true, mode: 0o700 });
  const unlock = lockStore(to, role);
  try {
    discardDraft();
    writeFileSync(draft, "", { mode: 0o600 });
    const original = openExisting(source);
    demandSound(original, source);
    original.prepare("VACUUM INTO ?").run([draft]);
    original.close();
    const copy = openExisting(draft);
    demandSound(copy, draft);
    copy.close();
    flush(draft);
    setAside(file);
    renameSync(draft, file);
    if (process.platform !== "win32") flush(to, "r");
    return file;
  } finally {
    discardDraft();
    unlock();
  }
}

/** Keeps the store that is replaced. Its write-ahead log goes with it, or SQLite would apply it to the new one. */
function setAside(file: string): void {
  for (const ending of ["", "-wal", "-shm"]) {
    if (existsSync(file + ending)) renameSync(file + ending, `${file}.previous${ending}`);
    else if (ending !== "") rmSync(`${file}.previous${ending}`, { force: true });
  }
}

function flush(path: string, mode = "r+"): void {
  const descriptor = openSync(path, mode);
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
