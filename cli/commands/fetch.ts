import type { Command } from "commander";
import { InputError } from "../../lib/errors.js";
import type { DayRange } from "../../lib/results/by-day.js";
import { ExitCode } from "../../lib/service/program.js";
import { locateCase } from "../../toolkit/case/locate.js";
import { remoteResult } from "../../toolkit/remote/result.js";
import { addRangeFlags, download, rangeFrom } from "../remote/download.js";
import { addServerFlags, Server, type ServerFlags } from "../remote/server.js";
import { addOutputFlags, type OutputFlags } from "../run/deliver.js";
import { withInterrupt } from "../run/interrupt.js";

export function register(program: Command): void {
  const command = program
    .command("fetch")
    .summary("download a run's result from a service")
    .description(
      "Download a run's finished days: from the orchestrator, or an operator's private half from it.",
    )
    .argument("<run>", "the run's id")
    .option("--case <folder>", "copy this case into the result, for `gridpipe verify`");
  addOutputFlags(addServerFlags(addRangeFlags(command), "the service to ask"))
    .addHelpText(
      "after",
      `
Example, for the GNO's staff:
  gridpipe fetch RUN --server http://127.0.0.1:8081 --token-file keys/gno/token --case my-case --out audit
  gridpipe verify audit`,
    )
    .action(fetchResult);
}

async function fetchResult(run: string, flags: ServerFlags & OutputFlags & DayRange & { case?: string }) {
  const caseFolder = flags.case && locateCase(flags.case);
  const [server, range] = [new Server(flags), rangeFrom(flags)];
  await withInterrupt(async (signal) => {
    try {
      const result = await remoteResult(server, run, range, { signal, onNotice: console.error });
      if (result.summary.days.length === 0) {
        throw new InputError(
          `The run has finished no day ${range.from ? `from day ${range.from} on` : "yet"}.`,
        );
      }
      await download(result, flags, caseFolder);
    } catch (error) {
      if (!signal.aborted) throw error;
      process.exitCode = ExitCode.interrupted;
    }
  });
}
