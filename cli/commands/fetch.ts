import { join } from "node:path";
import type { Command } from "commander";
import { InputError } from "../../lib/errors.js";
import type { DayRange } from "../../lib/results/by-day.js";
import { wholeNumber } from "../../lib/service/options.js";
import { ExitCode } from "../../lib/service/program.js";
import { locateCase } from "../../toolkit/case/locate.js";
import { exposureOfDays } from "../../toolkit/remote/exposure.js";
import { storedInputs } from "../../toolkit/remote/inputs.js";
import { remoteResult } from "../../toolkit/remote/result.js";
import { joinedCases } from "../../toolkit/results/day-cases.js";
import { CASE_COPY } from "../../toolkit/results/folder.js";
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
    .option(
      "--case <folder>",
      "copy this case into the result, if the service has not stored the run's inputs",
    )
    .option("--inputs <results...>", "take each day's inputs from these results, fetched from the operators")
    .option(
      "--earlier <version>",
      "give day --to as it was before a redo; its first version is 1",
      wholeNumber(1, 9999),
    )
    .option("--no-exposure", "do not ask an operator to measure what its messages gave away");
  addOutputFlags(addServerFlags(addRangeFlags(command), "the service to ask"))
    .addHelpText(
      "after",
      `
Example, for the GNO's staff:
  gridpipe fetch RUN --server http://127.0.0.1:8081 --token-file keys/gno/token --out audit
  gridpipe verify audit`,
    )
    .action(fetchResult);
}

interface Flags extends ServerFlags, OutputFlags, DayRange {
  case?: string;
  inputs?: string[];
  earlier?: number;
  exposure: boolean;
}

async function fetchResult(run: string, flags: Flags) {
  const joined = flags.inputs && joinedCases(flags.inputs.map((result) => join(result, CASE_COPY)));
  const caseFolder = flags.case && locateCase(flags.case);
  const [server, range] = [new Server(flags), rangeFrom({ ...flags, version: flags.earlier })];
  await withInterrupt(async (signal) => {
    try {
      const result = await remoteResult(server, run, range, { signal, onNotice: console.error });
      if (result.summary.days.length === 0) {
        throw new InputError(
          `The run has finished no day ${range.from ? `from day ${range.from} on` : "yet"}.`,
        );
      }
      const days = result.summary.days.map(({ day }) => day);
      const inputs = joined ?? (await storedInputs(server, run, days, range, { signal }));
      const exposure =
        range.version || !flags.exposure
          ? undefined
          : await exposureOfDays(server, run, days, { signal, onNotice: console.error });
      await download(result, flags, inputs ?? caseFolder, exposure);
    } catch (error) {
      if (!signal.aborted) throw error;
      process.exitCode = ExitCode.interrupted;
    }
  });
}
