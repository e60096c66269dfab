import type { Command } from "commander";
import { type OperatorFlags, operatorCommand, serveOperator } from "../../lib/operator/command.js";
import { addressSetting, deadlineSetting } from "../../lib/service/options.js";
import { PORTS } from "../../lib/service/ports.js";
import { readPowerCase } from "./case/read.js";
import { scorePower } from "./exposure/score.js";
import { buildEno } from "./server/build.js";

export function enoCommand(): Command {
  return operatorCommand("eno")
    .description("Serve the electricity network operator.")
    .addOption(addressSetting("--gno", "the GNO's gRPC address", PORTS.gno.grpc))
    .addOption(deadlineSetting())
    .action(({ gno, deadline, ...flags }: OperatorFlags & { gno: string; deadline: number }) => {
      // A bad case stops the service now, not its first run.
      readPowerCase(flags.case);
      return serveOperator(
        "eno",
        flags,
        (config) => buildEno({ ...config, gno, deadline }),
        () => scorePower,
      );
    });
}
