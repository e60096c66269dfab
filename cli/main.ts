#!/usr/bin/env node
import { readdirSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { InputError } from "../lib/errors.js";
import { version } from "../lib/package.js";
import { ExitCode } from "./exit-codes.js";

/** Each file of `commands/` is one command. Only the one asked for is loaded, to keep start-up short. */
async function buildProgram(asked: string | undefined): Promise<Command> {
  const program = new Command("gridpipe")
    .description("Schedule a gas and an electricity network a day ahead, with each side's data kept private.")
    .version(version)
    .showHelpAfterError("Add --help to see the usage.")
    .exitOverride();
  const files = readdirSync(new URL("commands", import.meta.url)).filter((file) => file.endsWith(".js"));
  for (const file of files.includes(`${asked}.js`) ? [`${asked}.js`] : files) {
    const { register }: { register(program: Command): void } = await import(`./commands/${file}`);
    register(program);
  }
  return program;
}

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await (await buildProgram(process.argv[2])).parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? ExitCode.done : ExitCode.badInput;
  } else {
    console.error(error instanceof Error ? error.message : String(error));
    process.exitCode = error instanceof InputError ? ExitCode.badInput : ExitCode.failed;
  }
}
