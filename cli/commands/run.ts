import type { Command } from "commander";
import { InputError } from "../../lib/errors.js";
import type { RunResult } from "../../lib/run/result.js";
import type { RunSettings } from "../../lib/run/settings.js";
import { ExitCode } from "../../lib/service/program.js";
import type { RunRecord } from "../../services/orchestrator/runs/ledger.js";
import { checkCase } from "../../toolkit/case/check.js";
import { locateCase } from "../../toolkit/case/locate.js";
import { type RunOptions, UnfinishedRun } from "../../toolkit/run/outcome.js";
import { runCase } from "../../toolkit/run/run-case.js";
import { addServerFlags, Server, type ServerFlags } from "../remote/server.js";
import { addOutputFlags, chooseFolder, deliver, type OutputFlags } from "../run/deliver.js";
import { addRunFlags, demandApplicable, givenSettings, settingsFrom } from "../run/flags.js";
import { withInterrupt } from "../run/interrupt.js";
import { progressLine } from "../run/progress.js";

interface Flags extends OutputFlags, ServerFlags {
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
  addServerFlags(command, "run on this orchestrator")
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
    flags.server === undefined ? local(caseFolder, settings, flags) : remote(settings, flags, command);
  chooseFolder(flags, settings.method);

  await withInterrupt(async (signal) => {
    const progress = progressLine();
    try {
      deliver(await start({ signal, onProgress: progress.show }).finally(progress.clear), flags, caseFolder);
    } catch (error) {
      if (!(error instanceof UnfinishedRun)) throw error;
      // The finished days are kept, but never in place of an earlier result.
      const keep = flags.force ? { json: flags.json } : flags;
      if (error.partial.summary.days.length > 0) deliver(error.partial, keep, caseFolder);
      console.error(error.message);
      process.exitCode = signal.aborted ? ExitCode.interrupted : ExitCode.failed;
    }
  });
}

type Start = (options: RunOptions) => Promise<RunResult>;

function local(
  caseFolder: string | undefined,
  settings: RunSettings,
  { resume, stores, verbose }: Flags,
): Start {
  if (caseFolder === undefined)
    throw new InputError("Name a case, as in `gridpipe run six-bus`, or give --server.");
  if (resume !== undefined)
    throw new InputError("--resume needs --server: only deployed services keep their runs.");
  checkCase(caseFolder, settings);
  return (options) =>
    runCase(caseFolder, settings, { ...options, stores, logLevel: verbose ? "info" : "silent" });
}

function remote(settings: RunSettings, flags: Flags, command: Command): Start {
  const server = new Server(flags);
  const { resume } = flags;
  const given = givenSettings(command);
  if (flags.stores || flags.verbose)
    throw new InputError("--stores and --verbose are for local runs, not --server.");
  if (resume !== undefined && given.some((key) => key !== "days")) {
    throw new InputError("A resumed run keeps its settings. Only --days may be given with --resume.");
  }
  return async (options) => {
    const { followRun } = await import("../../toolkit/remote/run.js");
    const extension = given.includes("days") ? { days: settings.days } : {};
    const record = await (resume === undefined
      ? server.post<RunRecord>("v1/runs", settings)
      : server.post<RunRecord>(`v1/runs/${encodeURIComponent(resume)}/resume`, extension));
    console.error(`The run's id is ${record.id}`);
    return followRun(server, record, options);
  };
}
