import type { Command } from "commander";
import { InputError } from "../../lib/errors.js";
import type { RunResult } from "../../lib/run/result.js";
import { ExitCode } from "../../lib/service/program.js";
import { periodHoursOf } from "../../lib/time/horizon.js";
import { writeRunReport } from "../../toolkit/report/write.js";
import { checkResultFolder, writeResultFolder } from "../../toolkit/results/folder.js";
import { printable } from "../../toolkit/text/table.js";
import { announceReport } from "../report/open.js";
import type { OutputFlags } from "../run/deliver.js";

const NOTES_SHOWN = 20;

/** Unlike `run`, a side solved alone writes a result folder only when asked. */
export function addOneSidedFlags(command: Command): Command {
  return command
    .argument("<case>", "a case folder, or the name of a bundled case")
    .option("--out <folder>", "also write a result folder, which `gridpipe verify` can audit")
    .option("--force", "replace the result that --out holds")
    .option("--json", "print summary.json in place of the tables");
}

export function checkOutput({ out, force = false }: OutputFlags): void {
  if (out !== undefined) checkResultFolder(out, force);
  else if (force) throw new InputError("--force needs --out: without it, nothing is written.");
}

/** Writes the result if asked, prints `text` or the summary, and sets the exit code. */
export function deliverOneSided(
  result: RunResult,
  text: string,
  flags: OutputFlags,
  caseFolder: string,
): void {
  const { summary } = result;
  const { out } = flags;
  console.log(flags.json ? JSON.stringify(summary, null, 2) : text);
  const notes = summary.days.flatMap(({ day, notes }) => notes.map((note) => `Day ${day}: ${note}`));
  for (const note of notes.slice(0, NOTES_SHOWN)) console.error(printable(note));
  if (notes.length > NOTES_SHOWN) console.error(`--json lists ${notes.length - NOTES_SHOWN} more notes.`);
  if (out !== undefined) {
    checkOutput(flags);
    writeResultFolder(out, result, caseFolder);
    console.error(`The result is in ${out}`);
    announceReport(() => writeRunReport(out, result));
  }
  if (summary.days.some(({ status }) => status !== "ok")) process.exitCode = ExitCode.unsolvedDay;
}

/** The first line of a command's text: the case, and the choices that were made. */
export function heading(name: string, choices: (string | false | undefined)[]): string {
  return printable(`${name}: ${choices.filter(Boolean).join(", ")}`);
}

/** What the rates in `column` of a result table come to over all days and periods, by id. */
export function totalsById(
  { summary, tables }: RunResult,
  table: string,
  column: string,
): Map<string, number> {
  const totals = new Map<string, number>();
  for (const { id = "", [column]: value } of tables.flatMap((day) => day[table] ?? [])) {
    totals.set(id, (totals.get(id) ?? 0) + periodHoursOf(summary) * Number(value));
  }
  return totals;
}
