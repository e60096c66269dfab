import type { Command } from "commander";
import { InputError } from "../../lib/errors.js";
import { checkEverything, type Variants } from "../../toolkit/case/check.js";
import { locateCase } from "../../toolkit/case/locate.js";
import { warningsOf } from "../../toolkit/case/warnings.js";
import { describeCase } from "../case/describe.js";
import { warn } from "../case/warn.js";
import { addRunFlags } from "../run/flags.js";

export function register(program: Command): void {
  const command = program
    .command("check")
    .summary("list every problem in a case")
    .description(
      "Check a case without solving it: the contract, each half that it has, and every variant. All problems are listed at once, with file, row and column. A sound case gets its days, its peak loads, and a warning for what is surely a slip.",
    )
    .argument("<case>", "a case folder, or the name of a bundled case");
  addRunFlags(command, ["gasVariant", "powerVariant"])
    .option("--json", "print the problems, or the case as it was read, with the named variants applied")
    .addHelpText(
      "after",
      `
Exit codes: 0 no problems; 2 problems.

Examples:
  gridpipe check my-case
  gridpipe check six-bus --gas-variant congested --json`,
    )
    .action(check);
}

function check(name: string, { json, ...variants }: Variants & { json?: boolean }): void {
  const folder = locateCase(name);
  const print = (value: object) => console.log(JSON.stringify(value, null, 2));
  try {
    const checked = checkEverything(folder, variants);
    const halves = { gas: checked.gas?.data, power: checked.power?.data };
    const warnings = warningsOf(halves);
    if (json) print({ problems: [], ...(warnings.length > 0 && { warnings }), ...halves });
    else console.log(describeCase(checked));
    for (const note of [checked.gas, checked.power].flatMap((half) => half?.notes ?? [])) console.error(note);
    warn(warnings);
  } catch (error) {
    if (json && error instanceof InputError) print({ problems: error.problems });
    throw error;
  }
}
