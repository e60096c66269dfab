import { type Command, CommanderError } from "commander";
import { InputError } from "../errors.js";

export const ExitCode = {
  done: 0,
  failed: 1,
  badInput: 2,
  /** Finished, but a day is infeasible or did not converge. */
  unsolvedDay: 3,
  interrupted: 130,
} as const;

/** Runs a command line, and turns any error into a message and an exit code. */
export async function runProgram(program: Command): Promise<void> {
  // A reader such as `head` may close the pipe early.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
  throwInsteadOfExiting(program);
  try {
    await program.parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? ExitCode.done : ExitCode.badInput;
    } else {
      console.error(error instanceof Error ? error.message : String(error));
      process.exitCode = error instanceof InputError ? ExitCode.badInput : ExitCode.failed;
    }
  }
}

function throwInsteadOfExiting(command: Command): void {
  command.exitOverride().showHelpAfterError("Add --help to see the usage.");
  for (const subcommand of command.commands) throwInsteadOfExiting(subcommand);
}
