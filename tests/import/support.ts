import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { InputError } from "../../lib/errors.js";
import { packageRoot } from "../../lib/package.js";
import { readPowerCase } from "../../services/eno/case/read.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { importCase } from "../../toolkit/import/import-case.js";
import type { ImportOptions } from "../../toolkit/import/options.js";
import { gridpipe } from "../support/cli.js";
import { scratch } from "../support/folders.js";

export const fixture = (name: string) => join(packageRoot, "tests/import/fixtures", name);

export function written(name: string, content: string | Buffer) {
  const file = join(scratch(), name);
  writeFileSync(file, content);
  return file;
}

/** A copy of a fixture with replacements, each of which must apply. */
export function edited(name: string, ...edits: [string | RegExp, string][]) {
  let text = readFileSync(fixture(name), "utf8");
  for (const [before, after] of edits) {
    expect(text).toMatch(before);
    text = text.replace(before, after);
  }
  return written(name, text);
}

/** Imports in this process, and reads the case back as the operators would. */
export function imported(files: string[], options: Partial<ImportOptions> = {}) {
  const out = options.out ?? join(scratch(), "case");
  importCase(files, { ...options, out });
  return {
    out,
    notes: readFileSync(join(out, "import-notes.txt"), "utf8"),
    get gas() {
      return readGasCase(out);
    },
    get power() {
      return readPowerCase(out);
    },
  };
}

/** The message with which an import is refused. */
export function refusal(files: string[], options: Partial<ImportOptions> = {}) {
  try {
    imported(files, options);
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error("The import was accepted.");
}

/** Runs a command that must succeed. */
export async function succeeds(...args: string[]) {
  const { code, stdout, stderr } = await gridpipe(args);
  expect(code, stdout + stderr).toBe(0);
  return stdout;
}

/** Imports with the real command, and returns the case's folder. */
export async function importedByCommand(...args: string[]) {
  const out = join(scratch(), "case");
  await succeeds("import", ...args, "--out", out);
  return out;
}

/** Solves a case with `gas`, `power` or `run`, has the verifier pass the result, and returns its summary. */
export async function solved(command: string, folder: string, ...flags: string[]) {
  const out = join(scratch(), "result");
  const summary = JSON.parse(await succeeds(command, folder, "--json", "--out", out, ...flags));
  await succeeds("verify", out);
  return summary;
}
