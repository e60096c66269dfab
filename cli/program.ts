import { readdirSync } from "node:fs";
import { Command } from "commander";
import { version } from "../lib/package.js";
import { runProgram } from "../lib/service/program.js";

const program = new Command("gridpipe")
  .description("Schedule a gas and an electricity network a day ahead, with each side's data kept private.")
  .version(version);

// Each file of `commands/` is one command. Only the one asked for is loaded, to keep start-up short.
const files = readdirSync(new URL("commands", import.meta.url)).filter((file) => file.endsWith(".js"));
const names = files.map((file) => file.slice(0, -".js".length));
for (const name of names.includes(process.argv[2]) ? [process.argv[2]] : names) {
  const { register }: { register(program: Command): void } = await import(`./commands/${name}.js`);
  register(program);
}

await runProgram(program);
