import type { Command } from "commander";
import { InputError } from "../../lib/errors.js";
import type { RunResult } from "../../lib/run/result.js";
import { locateCase } from "../../toolkit/case/locate.js";
import { addServerFlags, Server, type ServerFlags } from "../remote/server.js";
import { addOutputFlags, deliver, type OutputFlags } from "../run/deliver.js";

export function register(program: Command): void {
  const command = program
    .command("fetch")
    .summary("download a run's result from a service")
    .description(
      "Download a run's finished days: from the orchestrator, or an operator's private half from it.",
    )
    .argument("<run>", "the run's id")
    .option("--case <folder>", "copy this case into the result, for `gridpipe verify`");
  addOutputFlags(addServerFlags(command, "the service to ask"))
    .addHelpText(
      "after",
      `
Example, for the GNO's staff:
  gridpipe fetch RUN --server http://127.0.0.1:8081 --token-file keys/gno/token --case my-case --out audit
  gridpipe verify audit`,
    )
    .action(async (run: string, flags: ServerFlags & OutputFlags & { case?: string }) => {
      const caseFolder = flags.case && locateCase(flags.case);
      const result = await new Server(flags).get<RunResult>(`v1/runs/${encodeURIComponent(run)}/result`);
      if (result.summary.days.length === 0) throw new InputError("The run has finished no day yet.");
      deliver(result, flags, caseFolder);
    });
}
