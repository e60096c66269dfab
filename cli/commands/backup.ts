import type { Command } from "commander";
import { backupCommand } from "../../lib/upkeep/commands.js";

export function register(program: Command): void {
  program.addCommand(backupCommand());
}
