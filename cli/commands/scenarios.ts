import { writeFileSync } from "node:fs";
import { type Command, InvalidArgumentError, Option } from "commander";
import { InputError, refuse } from "../../lib/errors.js";
import { codeOf } from "../../lib/store/faults.js";
import { formatCsv } from "../../lib/tables/write.js";
import { counted } from "../../lib/words.js";
import { locateCase } from "../../toolkit/case/locate.js";
import { readChangedCase } from "../../toolkit/scenarios/changed-case.js";
import { type Draw, drawScenarios, drawSchema } from "../../toolkit/scenarios/generate.js";
import { addRunFlags, number, settingsFrom } from "../run/flags.js";

const NUMBERS = {
  "--count <n>": "how many scenarios",
  "--seed <n>": "the same seed gives the same scenarios",
  "--load-error <share>": "standard deviation of the power load's relative error",
  "--wind-error <share>": "the same for every renewable",
  "--gas-error <share>": "the same for the firm gas load",
  "--error-hours <hours>": "an error's correlation with itself falls to 1/e over this time",
  "--load-wind <correlation>": "between the errors of load and wind",
  "--load-gas <correlation>": "between the errors of load and firm gas",
  "--wind-gas <correlation>": "between the errors of wind and firm gas",
  "--repair-hours <hours>": "the mean length of an outage",
};

function rateList(text: string): Draw["outageRates"] {
  return Object.fromEntries(
    text.split(",").map((pair) => {
      const [table, rate] = pair.split("=");
      if (rate === undefined) throw new InvalidArgumentError("Give SIDE.TABLE=SHARE, as in gas.wells=0.01.");
      return [table.trim(), number(rate)];
    }),
  );
}

export function register(program: Command): void {
  const command = program
    .command("scenarios")
    .summary("draw random forecast errors and outages, for a study")
    .description(
      "Write a table of scenarios with random outages, and with forecast errors that are correlated in time and with each other.",
    )
    .argument("<case>", "a case folder, or the name of a bundled case")
    .option("--out <file>", "a new CSV file (default: standard output)");
  const defaults = drawSchema.parse({});
  for (const [flag, meaning] of Object.entries(NUMBERS)) {
    const option = new Option(flag, meaning).argParser(number);
    command.addOption(option.default(Reflect.get(defaults, option.attributeName())));
  }
  command.addOption(
    new Option("--outage-rates <list>", "the share of time that each row of a table is out of service")
      .argParser(rateList)
      .default(defaults.outageRates, Object.entries(defaults.outageRates).flat().join("=")),
  );
  addRunFlags(command, ["days", "lookAhead"])
    .addHelpText(
      "after",
      "\nExample:\n  gridpipe scenarios six-bus --count 500 --outage-rates power.units=0.05,gas.wells=0.01 --out winter.csv",
    )
    .action((name: string, flags: { out?: string }) => scenarios(name, flags, command));
}

function scenarios(name: string, { out, ...flags }: { out?: string }, { options }: Command): void {
  const { data: draw, error } = drawSchema.safeParse(flags);
  if (error) {
    const flagOf = (key: PropertyKey) => options.find((option) => option.attributeName() === key)?.long;
    throw new InputError(
      error.issues.map(({ path, message }) => `${flagOf(path[0])}: ${message}.`).join("\n"),
    );
  }
  const records = drawScenarios(readChangedCase({ folder: locateCase(name) }, settingsFrom(flags)), draw);
  const table = formatCsv(Object.keys(records[0]), records);
  if (out === undefined) {
    process.stdout.write(table);
    return;
  }
  try {
    writeFileSync(out, table, { flag: "wx" });
  } catch (error) {
    const cause =
      codeOf(error) === "EEXIST" ? "The file exists." : `The file cannot be written (${codeOf(error)}).`;
    refuse({ file: out }, cause, "Choose another --out.");
  }
  console.error(`Wrote ${counted(records.length, "scenario")} to ${out}`);
}
