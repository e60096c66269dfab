import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Side } from "../../lib/case/types.js";
import { InputError } from "../../lib/errors.js";
import type { ResultByDay } from "../../lib/results/by-day.js";
import { Layout, resultFiles, SUMMARY_FILE, summaryText } from "../../lib/results/files.js";
import { disclosedSides, SIDES } from "../../lib/results/tables.js";
import type { RunResult } from "../../lib/run/result.js";
import { halfFiles } from "../case/files.js";
import { appendDays } from "./append-days.js";
import type { CaseWriter } from "./day-cases.js";
import { EXPOSURE_FILE } from "./exposure-file.js";
import { readSummary } from "./read-summary.js";
import { readTables } from "./read-tables.js";
import { swapIn } from "./swap.js";

/** Where a result folder keeps its copy of the case. */
export const CASE_COPY = "case";

/** What a result is made of. Anything else in its folder is the user's, and stays. */
const RESULT_ENTRIES = [SUMMARY_FILE, ...SIDES, CASE_COPY, EXPOSURE_FILE, "report.html"];

/** How the folder starts in which a result is put together. A killed command leaves it behind. */
const STAGING = ".writing-";

/** Refuses, before any work is done, a folder that the result could not or should not go to. */
export function checkResultFolder(out: string, overwrite: boolean): void {
  if (out === "") throw new InputError("--out is empty. Name a folder.");
  let existing = resolve(out);
  while (!existsSync(existing)) existing = dirname(existing);
  if (!statSync(existing).isDirectory()) {
    throw new InputError(`${existing} is a file, so the result cannot go to ${out}. Choose another --out.`);
  }
  try {
    accessSync(existing, constants.W_OK);
  } catch {
    throw new InputError(`You may not write to ${existing}. Choose another --out.`);
  }
  if (!existsSync(out) || readdirSync(out).every((entry) => entry.startsWith(STAGING))) return;
  if (!holdsResult(out)) {
    throw new InputError(`${out} is not empty, and is not a gridpipe result. Choose another --out.`);
  }
  if (!overwrite) {
    throw new InputError(
      `${out} already holds a result. Choose another --out, or add --force to replace it.`,
    );
  }
}

function holdsResult(folder: string): boolean {
  try {
    readSummary(folder);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Writes a result aside, and then moves it in, in place of an earlier one if there is one. */
export function writeResultFolder(out: string, result: RunResult, caseFolder?: string): void {
  const staging = stage(out);
  try {
    writeFiles(staging, [...resultFiles(result), ...caseCopy(caseFolder, disclosedSides(result.tables))]);
    swapIn(staging, out, RESULT_ENTRIES);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

/** Removes a result, and its folder too unless that holds files of the user's. */
export function removeResultFolder(folder: string): void {
  if (!holdsResult(folder)) return;
  for (const entry of RESULT_ENTRIES) rmSync(join(folder, entry), { recursive: true, force: true });
  if (readdirSync(folder).length === 0) rmdirSync(folder);
}

/** As `writeResultFolder`, with one day in memory at a time. Returns how many rows the tables hold. */
export async function writeResultByDay(
  out: string,
  result: ResultByDay,
  source?: string | CaseWriter,
): Promise<number> {
  const staging = stage(out);
  try {
    const layout = new Layout(result.summary);
    const rows = await appendDays(staging, result, layout);
    const caseFolder = typeof source === "string" ? source : undefined;
    if (typeof source === "function") await source(join(staging, CASE_COPY));
    writeFiles(staging, [[SUMMARY_FILE, summaryText(result.summary)], ...caseCopy(caseFolder, layout.sides)]);
    swapIn(staging, out, RESULT_ENTRIES);
    return rows;
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

function stage(out: string): string {
  checkResultFolder(out, true);
  mkdirSync(out, { recursive: true });
  return mkdtempSync(join(out, STAGING));
}

function writeFiles(folder: string, files: [string, string | Buffer][]): void {
  for (const [path, content] of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

function caseCopy(folder: string | undefined, sides: Side[]): [string, Buffer][] {
  if (folder === undefined) return [];
  return caseFiles(folder, sides).map((path) => [join(CASE_COPY, path), readFileSync(join(folder, path))]);
}

/** A half whose tables are not in the result stays out of its copy of the case too. */
function caseFiles(folder: string, sides: Side[]): string[] {
  const halves = sides.flatMap((side) => halfFiles(folder, side).map((name) => join(side, name)));
  return ["contract.yaml", "LICENSE", ...halves].filter((path) =>
    statSync(join(folder, path), { throwIfNoEntry: false })?.isFile(),
  );
}

/** Reads what `writeResultFolder` wrote. It checks the files' form; the verifier judges their content. */
export function readResultFolder(folder: string): RunResult {
  const summary = readSummary(folder);
  const days = summary.days.map(({ day }) => day);
  return { summary, tables: readTables(folder, days) };
}
