/** An operator's inputs as a set of files: the contract and its own half. */
import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, sep } from "node:path";
import type { Side } from "../case/types.js";
import { InputError } from "../errors.js";
import { DiskFull, lacksRoom } from "../store/faults.js";
import { MAX_TABLE_BYTES } from "../tables/sheet.js";

/** Each file's bytes, by its path in a case folder, such as `power/units.csv`. */
export type InputFiles = Map<string, Buffer>;

/** The files in a request or an answer: each one's bytes in base64, by its path. */
export type EncodedFiles = Record<string, string>;

/** The most that one upload may hold. */
export const MAX_UPLOAD_BYTES = 48 * 2 ** 20;

/** Only such a path is ever stored or written, so none can lead out of its folder. */
export function isInputPath(path: string, side: Side): boolean {
  return new RegExp(`^(contract\\.yaml|${side}/((settings|contract)\\.yaml|\\w{1,60}\\.csv))$`).test(path);
}

export function hashOf(content: Buffer | string): string {
  return createHash("sha256").update(content).digest("hex");
}

/** The hash of each file, in the order of their paths. */
export function manifestOf(files: InputFiles): string {
  const hashes = [...files].map(([path, content]) => [path, hashOf(content)]);
  return JSON.stringify(Object.fromEntries(hashes.sort(([a], [b]) => (a < b ? -1 : 1))));
}

/** What cannot be read is left out, for the case's reader to report. */
export function readInputFiles(folder: string, side: Side): InputFiles {
  const names = unlessUnreadable(() => readdirSync(join(folder, side))) ?? [];
  const files: InputFiles = new Map();
  for (const path of ["contract.yaml", ...names.map((name) => `${side}/${name}`)]) {
    const stats = isInputPath(path, side) ? unlessUnreadable(() => statSync(join(folder, path))) : undefined;
    if (!stats?.isFile() || stats.size > MAX_TABLE_BYTES) continue;
    const content = unlessUnreadable(() => readFileSync(join(folder, path)));
    if (content) files.set(path, content);
  }
  return files;
}

function unlessUnreadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

export function writeInputFiles(folder: string, files: InputFiles): void {
  for (const [path, content] of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

/** Lends the files to `read` as a case folder inside `parent`. Its errors name them by their paths in the case. */
export function asFolder<T>(files: InputFiles, parent: string | undefined, read: (folder: string) => T): T {
  let folder: string | undefined;
  try {
    folder = mkdtempSync(join(parent ?? tmpdir(), ".inputs-"));
    writeInputFiles(folder, files);
    return read(folder);
  } catch (error) {
    if (lacksRoom(error)) throw new DiskFull(parent ?? tmpdir(), error);
    throw error instanceof InputError ? new InputError(error.message.replaceAll(folder + sep, "")) : error;
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}

export function encodeFiles(files: InputFiles): EncodedFiles {
  return Object.fromEntries([...files].map(([path, content]) => [path, content.toString("base64")]));
}

export function decodeFiles(encoded: EncodedFiles, side: Side): InputFiles {
  const stray = Object.keys(encoded).find((path) => !isInputPath(path, side));
  if (stray !== undefined) {
    throw new InputError(
      `${JSON.stringify(stray.slice(0, 80))} is no input of the ${side} half. Name contract.yaml, ${side}/settings.yaml, or a table such as ${side}/profiles.csv.`,
    );
  }
  return new Map(Object.entries(encoded).map(([path, text]) => [path, Buffer.from(text, "base64")]));
}
