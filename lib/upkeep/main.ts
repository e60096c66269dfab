/** `backup`, `restore` and `prune` for the service images, which do not hold the whole command. */
import { Command } from "commander";
import { runProgram } from "../service/program.js";
import { backupCommand, pruneCommand, restoreCommand } from "./commands.js";

await runProgram(
  new Command("gridpipe").addCommand(backupCommand()).addCommand(restoreCommand()).addCommand(pruneCommand()),
);
