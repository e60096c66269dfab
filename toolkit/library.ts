/** What `import ... from "gridpipe"` gives. docs/library.md describes it. */
import { resolve } from "node:path";
import * as z from "zod";
import type { Contract } from "../lib/case/types.js";
import { InputError } from "../lib/errors.js";
import type { RunResult } from "../lib/run/result.js";
import { METHODS, type RunSettings, runSettingsSchema } from "../lib/run/settings.js";
import { checkCase, checkEverything } from "./case/check.js";
import { locateCase } from "./case/locate.js";
import { writeRunReport } from "./report/write.js";
import { checkResultFolder, writeResultFolder } from "./results/folder.js";
import { readHalves, verifyResult } from "./results/verify.js";
import { demandApplicable } from "./run/applicable.js";
import type { RunOptions } from "./run/outcome.js";
import { runCase } from "./run/run-case.js";
import { scratchFolder, withCaseText, writeCaseText } from "./scenarios/case-text.js";
import { demandSound } from "./scenarios/change.js";
import { type CaseSource, readChangedCase } from "./scenarios/changed-case.js";
import { drawScenarios, drawSchema } from "./scenarios/generate.js";
import type { Changes } from "./scenarios/input.js";
import { readScenarioFile, readScenarioRecords, type ScenarioRecord } from "./scenarios/table.js";
import type { StudyOptions, StudyResult } from "./study/study.js";
import type { Verdict } from "./verify/verdict.js";

export type { Contract } from "../lib/case/types.js";
export { InputError, type Problem } from "../lib/errors.js";
export type { Estimate, StudyAnswers } from "../lib/report/study.js";
export type { Progress } from "../lib/run/progress.js";
export type { DaySummary, DayTables, ResultRow, RunResult, Summary } from "../lib/run/result.js";
export { METHODS, type Method } from "../lib/run/settings.js";
export { readResultFolder as loadResult } from "./results/folder.js";
export { type RunOptions, UnfinishedRun } from "./run/outcome.js";
export type { ScenarioRecord } from "./scenarios/table.js";
export type { StudyRow } from "./study/rows.js";
export type { StudyOptions, StudyProgress, StudyResult } from "./study/study.js";
export type { Verdict, Violation } from "./verify/verdict.js";

/** A case that has passed its checks. `changeCase` makes a changed copy of it. */
export interface Case extends CaseSource {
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

/** A copy of a case with these inputs changed, in memory. The inputs are named as in a scenario table. */
export function changeCase(base: Case, values: Record<string, string | number>): Case {
  const own: Changes = Object.entries(values).map(([input, value]) => [input, String(value).trim()]);
  const settings = runSettingsSchema.parse({});
  demandSound(readChangedCase(base, settings), own, settings);
  const changed = { ...base, changes: [...(base.changes ?? []), own] };
  return { ...changed, contract: inFolder(changed, settings, loadCase).contract };
}

/** Schedules a case on this machine, with each operator in a process of its own. */
export async function run(
  source: Case,
  settings: Settings = {},
  options: RunOptions = {},
): Promise<RunResult> {
  const data = checked(runSettingsSchema, settings);
  demandApplicable(data);
  const scratch = source.changes && scratchFolder();
  try {
    if (scratch) writeCaseText(scratch.folder, readChangedCase(source, data));
    const { folder } = scratch ?? source;
    checkCase(folder, data);
    return await runCase(folder, data, options);
  } finally {
    scratch?.remove();
  }
}

/** Audits a result against a case, as `gridpipe verify` does. */
export function verify(result: RunResult, source: Case): Verdict {
  return inFolder(source, result.summary.settings, (folder) =>
    verifyResult(result, readHalves(folder, result)),
  );
}

/** Writes a result folder with its copy of the case, and returns the path of its report. */
export function saveResult(out: string, result: RunResult, source: Case, { force = false } = {}): string {
  checkResultFolder(out, force);
  inFolder(source, result.summary.settings, (folder) => writeResultFolder(out, result, folder));
  return writeRunReport(out, result);
}

/** Draws scenarios, as `gridpipe scenarios` does. `options` are its flags, in camel case. */
export function generateScenarios(source: Case, options: z.input<typeof drawSchema> = {}): ScenarioRecord[] {
  const draw = checked(drawSchema, options);
  const settings = runSettingsSchema.parse({ days: draw.days, lookAhead: draw.lookAhead });
  return drawScenarios(readChangedCase(source, settings), draw);
}

const studyOptionsSchema = z.object({
  methods: z.array(z.enum(METHODS)).min(1).optional(),
  jobs: z.int().min(1).max(256).optional(),
  keep: z.union([z.int().min(0), z.literal(Infinity)]).optional(),
});

/** Runs a study, as `gridpipe study` does. The scenarios are records, or the path of a table. */
export async function study(
  source: Case,
  scenarios: ScenarioRecord[] | string,
  settings: Settings = {},
  options: StudyOptions = {},
): Promise<StudyResult> {
  checked(studyOptionsSchema, options);
  const table = typeof scenarios === "string" ? readScenarioFile(scenarios) : readScenarioRecords(scenarios);
  const { runStudy } = await import("./study/study.js");
  return runStudy(source, table, checked(runSettingsSchema, settings), options);
}

function checked<Output>(schema: z.ZodType<Output>, given: unknown): Output {
  const { data, error } = schema.safeParse(given);
  if (!error) return data;
  throw new InputError(
    error.issues.map(({ path, message }) => `${path.join(".") || "settings"}: ${message}.`).join("\n"),
  );
}

/** Lends a case as files: its own, or a scratch copy with its changes. */
function inFolder<T>(source: Case, settings: RunSettings, use: (folder: string) => T): T {
  return source.changes ? withCaseText(readChangedCase(source, settings), use) : use(source.folder);
}
