import type { Command } from "commander";
import { setting } from "../../lib/service/options.js";

export { Server, type ServerAccess as ServerFlags, Unreachable } from "../../toolkit/remote/server.js";

export function addServerFlags(command: Command, description: string): Command {
  return command
    .option("--server <url>", description)
    .addOption(setting("--token-file <file>", "that service's bearer token"));
}

/** For a command that reads an operator's own records. */
export function addOperatorFlags(command: Command): Command {
  return addServerFlags(command, "the operator's own HTTP address").option(
    "--data <folder>",
    "read the operator's store in place of asking it",
  );
}
