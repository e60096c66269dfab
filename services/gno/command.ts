import type { Command } from "commander";
import { type OperatorFlags, operatorCommand, serveOperator } from "../../lib/operator/command.js";
import { readGasCase } from "./case/read.js";
import { buildGno } from "./server/build.js";

export function gnoCommand(): Command {
  return operatorCommand("gno")
    .description("Serve the gas network operator.")
    .action((flags: OperatorFlags) => {
      // A bad case stops the service now, not its first run.
      readGasCase(flags.case);
      return serveOperator("gno", flags, buildGno);
    });
}
