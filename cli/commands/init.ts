import { cpSync, existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import { InputError } from "../../lib/errors.js";
import { packageRoot } from "../../lib/package.js";
import { wholeNumber } from "../../lib/service/options.js";
import type { CaseSize } from "../../toolkit/generate/generate.js";

/** The generator states its own limits. */
const count = wholeNumber(0, 2 ** 32 - 1);

export function register(program: Command): void {
  program
    .command("init")
    .summary("write a case to start from")
    .description(
      "Write a small commented case to edit. With --buses, generate a meshed and congested case of that size.",
    )
    .argument("[folder]", "a new or empty folder", "my-case")
    .option("--buses <n>", "generate a case with this many buses", count)
    .option("--gas-nodes <n>", "its gas nodes (default: half the buses)", count)
    .option("--linepack", "let its pipes hold gas, eight hours of the peak flow in all")
    .option("--gas-stores <n>", "its gas stores (default: 0)", count)
    .option("--well-profiles", "let each well's capacity dip for some hours of the day")
    .option("--electrolysers <n>", "add this many, each with a bus and a wind farm (default: none)", count)
    .option("--batteries <n>", "its batteries (default: none)", count)
    .option("--reservoirs <n>", "its hydro reservoirs (default: none)", count)
    .option("--seed <n>", "the same seed and sizes give the same case (default: 1)", count)
    .addHelpText(
      "after",
      `
Examples:
  gridpipe init my-case
  gridpipe init regional --buses 300 --gas-nodes 150 --seed 7
  gridpipe init packed --buses 30 --linepack --gas-stores 2 --well-profiles`,
    )
    .action(init);
}

async function init(folder: string, { buses, ...size }: Partial<CaseSize>): Promise<void> {
  if (buses === undefined && Object.keys(size).length > 0)
    throw new InputError("The flags that shape a generated case need --buses.");
  if (existsSync(folder) && (!statSync(folder).isDirectory() || readdirSync(folder).length > 0)) {
    throw new InputError(`${folder} already exists and is not an empty folder. Choose another name.`);
  }
  try {
    if (buses === undefined) cpSync(join(packageRoot, "cases/starter"), folder, { recursive: true });
    else (await import("../../toolkit/generate/generate.js")).writeGeneratedCase(folder, { buses, ...size });
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    throw syscall ? new InputError(`${folder} cannot be written (${code}). Choose another folder.`) : error;
  }
  const argument = /^[\w./-]+$/.test(folder) ? folder : JSON.stringify(folder);
  console.log(`Wrote a case in ${folder}. Next:\n  gridpipe check ${argument}\n  gridpipe run ${argument}`);
}
