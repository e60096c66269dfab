/** What `import ... from "gridpipe"` gives. docs/library.md describes it. */
import { resolve } from "node:path";
import type * as z from "zod";
import type { Contract } from "../lib/case/types.js";
import { InputError } from "../lib/errors.js";
import type { RunResult } from "../lib/run/result.js";
import { runSettingsSchema } from "../lib/run/settings.js";
import { checkCase, checkEverything } from "./case/check.js";
import { locateCase } from "./case/locate.js";
import { writeRunReport } from "./report/write.js";
import { checkResultFolder, writeResultFolder } from "./results/folder.js";
import { readHalves, verifyResult } from "./results/verify.js";
import { demandApplicable } from "./run/applicable.js";
import type { RunOptions } from "./run/outcome.js";
import { runCase } from "./run/run-case.js";
import type { Verdict } from "./verify/verdict.js";

export type { Contract } from "../lib/case/types.js";
export { InputError, type Problem } from "../lib/errors.js";
export type { Progress } from "../lib/run/progress.js";
export type { DaySummary, DayTables, ResultRow, RunResult, Summary } from "../lib/run/result.js";
export { METHODS, type Method } from "../lib/run/settings.js";
export { readResultFolder as loadResult } from "./results/folder.js";
export { type RunOptions, UnfinishedRun } from "./run/outcome.js";
export type { Verdict, Violation } from "./verify/verdict.js";

/** A case that has passed its checks. Each operator reads its own files, so a change belongs in those. */
export interface Case {
  readonly folder: string;
  readonly contract: Readonly<Contract>;
  readonly gasVariants: readonly string[];
  readonly powerVariants: readonly string[];
}

/** The flags of `gridpipe run` that shape a schedule, in camel case. All may be left out. */
export type Settings = z.input<typeof runSettingsSchema>;

/** Checks a case folder, or a bundled case, and throws an `InputError` with every problem. */
export function loadCase(nameOrFolder: string): Case {
  const folder = resolve(locateCase(nameOrFolder));
  const { gas, power } = checkEverything(folder);
  const half = gas ?? power;
  if (!half) throw new InputError(`${folder} has neither gas/ nor power/.`);
  return {
    folder,
    contract: half.data.contract,
    gasVariants: gas?.variants ?? [],
    powerVariants: power?.variants ?? [],
  };
}

/** Schedules a case on this machine, with each operator in a process of its own. */
export async function run(
  { folder }: Case,
  settings: Settings = {},
  options: RunOptions = {},
): Promise<RunResult> {
  const { data, error } = runSettingsSchema.safeParse(settings);
  if (error) {
    throw new InputError(
      error.issues.map(({ path, message }) => `${path.join(".") || "settings"}: ${message}.`).join("\n"),
    );
  }
  demandApplicable(data);
  checkCase(folder, data);
  return runCase(folder, data, options);
}

/** Audits a result against a case, as `gridpipe verify` does. */
export function verify(result: RunResult, { folder }: Case): Verdict {
  return verifyResult(result, readHalves(folder, result));
}

/** Writes a result folder with its copy of the case, and returns the path of its report. */
export function saveResult(out: string, result: RunResult, { folder }: Case, { force = false } = {}): string {
  checkResultFolder(out, force);
  writeResultFolder(out, result, folder);
  return writeRunReport(out, result);
}
