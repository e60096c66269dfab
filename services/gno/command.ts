import type { Command } from "commander";
import { type OperatorFlags, operatorCommand, serveOperator } from "../../lib/operator/command.js";
import { toggle } from "../../lib/service/options.js";
import { readGasCase } from "./case/read.js";
import { buildGno } from "./server/build.js";

const SCORER = new URL("exposure/score.js", import.meta.url);

export function gnoCommand(): Command {
  return operatorCommand("gno")
    .description("Serve the gas network operator.")
    .addOption(toggle("--omit-spanning-limits", "send no shared limit that spans periods"))
    .action(({ omitSpanningLimits, ...flags }: OperatorFlags & { omitSpanningLimits: boolean }) => {
      // A bad case stops the service now, not its first run.
      readGasCase(flags.case);
      return serveOperator(
        "gno",
        flags,
        (config) => buildGno({ ...config, omitSpanningLimits }),
        ({ pool }) => pool.jobs<typeof import("./exposure/score.js")>(SCORER).scoreGas,
      );
    });
}
