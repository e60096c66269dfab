import { type Command, InvalidArgumentError } from "commander";
import { METHODS, type Method } from "../run/settings.js";
import { setting, wholeNumber } from "../service/options.js";

const SERVED = METHODS.filter((method) => method !== "joint");

function names(text: string): string[] {
  return text.split(",").map((name) => name.trim());
}

function methods(text: string): Method[] {
  return names(text).map((name) => {
    const method = SERVED.find((served) => served === name);
    if (!method) throw new InvalidArgumentError(`Give some of ${SERVED.join(", ")}, with commas between.`);
    return method;
  });
}

/** The settings that make up an operator's `Policy`. */
export function addPolicyFlags(command: Command): Command {
  const most = (flag: string, what: string) =>
    setting(`${flag} <n>`, `${what} (default: any)`).argParser(wholeNumber(1, 10_000));
  return command
    .addOption(setting("--methods <list>", "answer only these methods (default: all)").argParser(methods))
    .addOption(
      setting(
        "--variants <list>",
        "answer only these variants of your half, or `none` (default: all)",
      ).argParser(names),
    )
    .addOption(most("--max-rounds", "the most rounds of `shared` that a run may ask for"))
    .addOption(most("--max-iterations", "the most iterations of ADMM that a run may ask for"))
    .addOption(most("--max-runs-per-day", "the most runs and further attempts that may schedule one day"));
}
