import type { Command } from "commander";
import { pruneCommand } from "../../lib/upkeep/commands.js";

export function register(program: Command): void {
  program.addCommand(pruneCommand());
}
