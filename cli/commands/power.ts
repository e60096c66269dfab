import type { Command } from "commander";
import { checkHasDemandResponse } from "../../services/eno/case/demand-response.js";
import { readPowerCase } from "../../services/eno/case/read.js";
import { locateCase } from "../../toolkit/case/locate.js";
import { checkRun } from "../../toolkit/case/warnings.js";
import { addOneSidedFlags, checkOutput, deliverOneSided } from "../case/one-sided.js";
import { warn } from "../case/warn.js";
import type { OutputFlags } from "../run/deliver.js";
import { addRunFlags, settingsFrom } from "../run/flags.js";

export function register(program: Command): void {
  const command = program
    .command("power")
    .summary("schedule the power side alone, with no gas limits")
    .description(
      "Schedule the power side alone. Only the contract's maxGas limits the gas. The case needs no gas half.",
    );
  addRunFlags(command, ["days", "lookAhead", "powerVariant", "demandResponse", "n1", "gap", "timeLimit"]);
  addOneSidedFlags(command)
    .addHelpText(
      "after",
      `
With --json, the cost is under the key electricityCost, and each day states its proven gap.

Examples:
  gridpipe power six-bus --days 4 --demand-response
  gridpipe power my-case --gap 0.01 --out trial`,
    )
    .action(power);
}

async function power(name: string, flags: OutputFlags): Promise<void> {
  const settings = settingsFrom(flags);
  const folder = locateCase(name);
  const half = readPowerCase(folder, settings.powerVariant);
  if (settings.demandResponse) checkHasDemandResponse(folder, half);
  warn(checkRun(folder, { power: half }, settings));
  checkOutput(flags);
  const { formatPowerAlone, solvePowerAlone } = await import("../case/power-alone.js");
  const result = solvePowerAlone(half, settings);
  deliverOneSided(result, formatPowerAlone(result), flags, folder);
}
