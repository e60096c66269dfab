import { type Command, InvalidArgumentError, Option } from "commander";
import { InputError } from "../../lib/errors.js";
import {
  DC_CONVENTIONS,
  DEFAULT_GAS_PRICE,
  EMERGENCY_RATINGS,
  type ImportOptions,
} from "../../toolkit/import/options.js";
import { printable } from "../../toolkit/text/table.js";

const HELP = `
Each file is recognised by its content, in any order:
  power     MATPOWER .m, pglib-uc JSON, a PyPSA CSV folder, or a case's power/ folder
  gas       matgas .m, GasLib .net with its .scn, or the gas/ folder of a case
  links     GasPowerModels JSON, or a CSV table of unit, gas_node, heat_rate
  profiles  a CSV table of period or time, then power and gas, with multipliers

What was ignored or assumed is listed, and kept in the case's import-notes.txt.

Examples:
  gridpipe import case118.m --out case118
  gridpipe import GasLib-40.net GasLib-40.scn --out gaslib40
  gridpipe import grid.m pipes.m links.csv hours.csv --commit --out coupled
  gridpipe import grid.m load.csv --period-minutes 15 --time-zone Europe/Berlin --out dated`;

export function register(program: Command): void {
  program
    .command("import")
    .description("make a case from MATPOWER, PyPSA, matgas, GasLib, pglib-uc or GasPowerModels files")
    .argument("<files...>", "the networks, and any links and profiles")
    .requiredOption("--out <case>", "the folder to write")
    .option("--force", "replace a case that is already there")
    .option("--name <name>", "the case's name (default: from the files' names)")
    .addOption(
      new Option("--dc <convention>", "MATPOWER: the DC model (default: matpower)").choices(DC_CONVENTIONS),
    )
    .option("--commit", "MATPOWER: let generators switch off")
    .addOption(
      new Option(
        "--emergency-rating <column>",
        "MATPOWER: the emergency limit for --n-1 (default: rateA)",
      ).choices(EMERGENCY_RATINGS),
    )
    .option("--flexible-supply", "matgas, GasLib: let each well run from 0 to its capacity")
    .option("--linepack", "matgas, GasLib: let pipes hold gas, by their length and diameter")
    .option("--gas-storage", "matgas: read its storage fields as gas stores")
    .option("--scenario <id>", "GasLib: the scenario, if the .scn file has several")
    .option("--gas-price <price>", `what units pay for gas (default: ${DEFAULT_GAS_PRICE} per t)`, parsePrice)
    .option("--period-minutes <minutes>", "the length of a period: 5, 10, 15, 30 or 60 (default: 60)")
    .option(
      "--time-zone <zone>",
      "an IANA name, such as Europe/Berlin (default: from the time stamps, or UTC)",
    )
    .option("--first-day <date>", "the date of day 1 (default: from the time stamps, or no dates)")
    .option("--day-start <time>", "when a dated day starts (default: 00:00)")
    .addHelpText("after", HELP)
    .action(run);
}

async function run(files: string[], options: ImportOptions): Promise<void> {
  const { importCase } = await import("../../toolkit/import/import-case.js");
  try {
    console.log(printable(importCase(files, options)));
  } catch (error) {
    throw error instanceof InputError ? new InputError(printable(error.message)) : error;
  }
}

function parsePrice(text: string): number {
  const price = Number(text);
  if (Number.isFinite(price) && price > 0) return price;
  throw new InvalidArgumentError("Give a number above 0.");
}
