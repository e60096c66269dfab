import type { Command } from "commander";
import { InputError } from "../../lib/errors.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { locateCase } from "../../toolkit/case/locate.js";
import { checkRun } from "../../toolkit/case/warnings.js";
import type { GasExtras } from "../case/gas-alone.js";
import { addOneSidedFlags, checkOutput, deliverOneSided } from "../case/one-sided.js";
import { warn } from "../case/warn.js";
import type { OutputFlags } from "../run/deliver.js";
import { addRunFlags, settingsFrom } from "../run/flags.js";

export function register(program: Command): void {
  const command = program
    .command("gas")
    .summary("find the gas that the network can offer to the units")
    .description(
      "Solve the gas side alone: serve firm load, then offer the units what is left, by price and credit rank. The case needs no power half.",
    );
  addRunFlags(command, ["days", "lookAhead", "gasVariant", "gasSolver", "scpStart"]);
  addOneSidedFlags(command)
    .option("--bound", "also prove how far the answer can be from the global optimum")
    .option("--trace", "scp: also print the Gap-S and Gap-Z of each iteration")
    .addHelpText(
      "after",
      `
With --json, the gas offered over all periods is under the key delivered, in the contract's gasUnit.
Exit codes: 0 done; 1 failed; 2 bad input; 3 a period has no feasible flow.

Examples:
  gridpipe gas six-bus --gas-variant congested --bound
  gridpipe gas my-case --json --out trial`,
    )
    .action(gas);
}

async function gas(name: string, flags: OutputFlags & GasExtras): Promise<void> {
  const settings = settingsFrom(flags);
  if (settings.gasSolver !== "scp" && (flags.trace || settings.scpStart === "zero")) {
    throw new InputError("--trace and --scp-start need --gas-solver scp.");
  }
  const folder = locateCase(name);
  const half = readGasCase(folder, settings.gasVariant);
  warn(checkRun(folder, { gas: half }, settings));
  checkOutput(flags);
  const { formatGasAlone, solveGasAlone } = await import("../case/gas-alone.js");
  const result = solveGasAlone(half, settings, flags);
  deliverOneSided(result, formatGasAlone(result, half), flags, folder);
}
