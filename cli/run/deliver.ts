import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import type { RunResult, Summary } from "../../lib/run/result.js";
import { ExitCode } from "../../lib/service/program.js";
import { writeRunReport } from "../../toolkit/report/write.js";
import { checkResultFolder, writeResultFolder } from "../../toolkit/results/folder.js";
import { announceReport, OPEN_FLAG } from "../report/open.js";
import { dayNotes, formatDays } from "./day-table.js";

export interface OutputFlags {
  out?: string;
  force?: boolean;
  json?: boolean;
  open?: boolean;
}

export function addOutputFlags(command: Command, json = "summary.json"): Command {
  return command
    .option("--out <folder>", "where to write the result (default: a new folder in results/)")
    .option("--force", "replace the result that --out holds")
    .option(...OPEN_FLAG)
    .option("--json", `print ${json} in place of the table`);
}

/** The folder that was asked for, checked; or else a new one, `results/LABEL-N`. */
export function chooseFolder({ out, force = false }: OutputFlags, label: string): string {
  const numbered = (number: number) => join("results", `${label}-${number}`);
  let number = 1;
  while (out === undefined && existsSync(numbered(number))) number++;
  const folder = out ?? numbered(number);
  checkResultFolder(folder, force);
  return folder;
}

/** Writes a result, prints it, and sets the exit code. */
export function deliver(result: RunResult, flags: OutputFlags, caseFolder?: string): void {
  const { summary } = result;
  // Checked again: another run may have finished since this one began.
  const folder = chooseFolder(flags, summary.method);
  writeResultFolder(folder, result, caseFolder);
  announceResult(summary, folder, flags, () => writeRunReport(folder, result));
}

/** Prints a result that is on disk, has its report written, and sets the exit code. */
export function announceResult(
  summary: Summary,
  folder: string,
  flags: OutputFlags,
  report: () => string,
): void {
  console.log(flags.json ? JSON.stringify(summary, null, 2) : formatDays(summary));
  console.error(["", ...summary.days.flatMap(dayNotes), `The result is in ${folder}`].join("\n"));
  announceReport(report, flags.open);
  if (summary.days.some(({ status }) => status !== "ok")) process.exitCode = ExitCode.unsolvedDay;
}
