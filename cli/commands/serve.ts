import type { Command } from "commander";
import { enoCommand } from "../../services/eno/command.js";
import { gnoCommand } from "../../services/gno/command.js";
import { orchestratorCommand } from "../../services/orchestrator/command.js";

export function register(program: Command): void {
  program
    .command("serve")
    .summary("run one service until it is stopped")
    .description("Run one service until it is stopped. Every flag can come from the environment instead.")
    .addCommand(gnoCommand())
    .addCommand(enoCommand())
    .addCommand(orchestratorCommand())
    .addHelpText(
      "after",
      `
Example, in three terminals, after \`gridpipe certs\`:
  gridpipe serve gno --case cases/six-bus --keys keys/gno --data data/gno
  gridpipe serve eno --case cases/six-bus --keys keys/eno --data data/eno
  gridpipe serve orchestrator --keys keys/orchestrator --data data/orchestrator`,
    );
}
