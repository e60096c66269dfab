import type { Command } from "commander";
import { InputError } from "../../lib/errors.js";
import type { DayRange } from "../../lib/results/by-day.js";
import type { RunSettings } from "../../lib/run/settings.js";
import { ExitCode } from "../../lib/service/program.js";
import { checkCase } from "../../toolkit/case/check.js";
import { locateCase } from "../../toolkit/case/locate.js";
import { remoteResult } from "../../toolkit/remote/result.js";
import { UnfinishedRun, whyUnfinished } from "../../toolkit/run/outcome.js";
import { runCase } from "../../toolkit/run/run-case.js";
import { printable } from "../../toolkit/text/table.js";
import { warn } from "../case/warn.js";
import { addRangeFlags, download, rangeFrom } from "../remote/download.js";
import { addServerFlags, Server, type ServerFlags } from "../remote/server.js";
import { addOutputFlags, chooseFolder, deliver, type OutputFlags } from "../run/deliver.js";
import { addRunFlags, demandApplicable, givenSettings, settingsFrom } from "../run/flags.js";
import { withInterrupt } from "../run/interrupt.js";
import { type ProgressLine, progressLine } from "../run/progress.js";

interface Flags extends OutputFlags, ServerFlags, DayRange {
  name?: string;
  resume?: string;
  stores?: string;
  verbose?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command("run")
    .summary("schedule both networks, day by day")
    .description(
      "Schedule both networks day by day. The GNO and the ENO run as separate processes on this machine, " +
        "or, with --server, wherever they are deployed.",
    )
    .argument(
      "[case]",
      "a case folder, or the name of a bundled case; with --server, only copied into the result",
    );
  addOutputFlags(addRunFlags(command));
  addRangeFlags(addServerFlags(command, "run on this orchestrator"), "with --server: ")
    .option("--name <text>", "with --server: what to call the run; all three parties see it")
    .option("--resume <id>", "with --server: go on with this run, up to --days in all if that is given")
    .option("--stores <folder>", "keep the local services' stores here, for `gridpipe disclosures --data`")
    .option("--verbose", "show the local services' logs")
    .addHelpText(
      "after",
      `
Exit codes: 0 done; 1 failed; 2 bad input; 3 a day is infeasible or did not converge.

Examples:
  gridpipe run six-bus --gas-variant congested --days 4
  gridpipe run my-case --method shared --demand-response --out trial
  gridpipe run --server http://127.0.0.1:8080 --token-file token --days 7`,
    )
    .action(run);
}

async function run(name: string | undefined, flags: Flags, command: Command): Promise<void> {
  const settings = settingsFrom(flags);
  demandApplicable(settings);
  const caseFolder = name === undefined ? undefined : locateCase(name);
  const start =
    flags.server === undefined
      ? local(caseFolder, settings, flags)
      : remote(caseFolder, settings, flags, command);
  chooseFolder(flags, settings.method);

  await withInterrupt(async (signal) => {
    const unfinished = await start(signal, progressLine());
    if (unfinished === undefined) return;
    console.error(unfinished);
    process.exitCode = signal.aborted ? ExitCode.interrupted : ExitCode.failed;
  });
}

/** Runs, and delivers the finished days. It returns why the run ended early, if it did. */
type Start = (signal: AbortSignal, progress: ProgressLine) => Promise<string | undefined>;

/** The finished days of a run that ended early are kept, but never in place of an earlier result. */
function sparing(flags: Flags): OutputFlags {
  return flags.force ? { json: flags.json } : flags;
}

function local(caseFolder: string | undefined, settings: RunSettings, flags: Flags): Start {
  const { resume, stores, verbose, from, to } = flags;
  if (caseFolder === undefined)
    throw new InputError("Name a case, as in `gridpipe run six-bus`, or give --server.");
  if (resume !== undefined)
    throw new InputError("--resume needs --server: only deployed services keep their runs.");
  if (flags.name !== undefined)
    throw new InputError("--name needs --server. Name a local result with --out.");
  if (from || to)
    throw new InputError("--from and --to need --server: a local run keeps no other copy of its days.");
  const check = () => warn(checkCase(caseFolder, settings));
  return async (signal, { show, clear }) => {
    const options = {
      signal,
      onProgress: show,
      stores,
      check,
      logLevel: verbose ? "info" : "silent",
    } as const;
    try {
      deliver(await runCase(caseFolder, settings, options).finally(clear), flags, caseFolder);
      return undefined;
    } catch (error) {
      if (!(error instanceof UnfinishedRun)) throw error;
      if (error.partial.summary.days.length > 0) deliver(error.partial, sparing(flags), caseFolder);
      return error.message;
    }
  };
}

function remote(
  caseFolder: string | undefined,
  settings: RunSettings,
  flags: Flags,
  command: Command,
): Start {
  const server = new Server(flags);
  const { resume } = flags;
  const given = givenSettings(command);
  if (flags.stores || flags.verbose)
    throw new InputError("--stores and --verbose are for local runs, not --server.");
  if (resume !== undefined && (flags.name !== undefined || given.some((key) => key !== "days"))) {
    throw new InputError("A resumed run keeps its settings. Only --days may be given with --resume.");
  }
  const range = rangeFrom(flags);
  const days = resume === undefined || given.includes("days") ? settings.days : undefined;
  const tooLate = (last: number) =>
    new InputError(`--from ${range.from} is after the run's last day, which is day ${last}.`);
  if (days !== undefined && (range.from ?? 1) > days) throw tooLate(days);
  return async (signal, { show, clear }) => {
    const { awaitRun, resumeRun, startRun } = await import("../../toolkit/remote/run.js");
    const onNotice = (text: string) => {
      clear();
      console.error(printable(text));
    };
    const options = { signal, onProgress: show, onNotice };
    const started = await (resume === undefined
      ? startRun(server, { ...settings, name: flags.name }, options)
      : resumeRun(server, resume, days, options));
    console.error(`The run's id is ${started.id}`);
    const ended = await awaitRun(server, started, options).finally(clear);
    const unfinished = whyUnfinished(ended);
    const result = await remoteResult(server, ended.id, range, { onNotice, known: true });
    if (result.summary.days.length > 0)
      await download(result, unfinished ? sparing(flags) : flags, caseFolder);
    else if (!unfinished) throw tooLate(ended.daysDone);
    return unfinished;
  };
}
