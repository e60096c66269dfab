import type { Command } from "commander";
import { restoreCommand } from "../../lib/upkeep/commands.js";

export function register(program: Command): void {
  program.addCommand(restoreCommand());
}
