import { type Command, InvalidArgumentError, Option } from "commander";
import { InputError } from "../../lib/errors.js";
import {
  MAX_LOOK_AHEAD,
  METHODS,
  type Method,
  type RunSettings,
  runSettingsSchema,
} from "../../lib/run/settings.js";

export { demandApplicable } from "../../toolkit/run/applicable.js";

const { shape } = runSettingsSchema;
const defaults = runSettingsSchema.parse({});

export function number(text: string): number {
  if (text.trim() === "" || !Number.isFinite(Number(text))) throw new InvalidArgumentError("Give a number.");
  return Number(text);
}

export function methodList(text: string): Method[] {
  return [...new Set(text.split(",").map((name) => name.trim()))].map((name) => {
    const method = METHODS.find((known) => known === name);
    if (method) return method;
    throw new InvalidArgumentError(`Give a list from ${METHODS.join(", ")}.`);
  });
}

const FLAGS: Record<keyof RunSettings, () => Option> = {
  method: () => new Option("--method <name>", "how the operators coordinate").choices(METHODS),
  days: () => new Option("--days <n>", "days to schedule, one after another").argParser(number),
  lookAhead: () =>
    new Option(
      "--look-ahead <hours>",
      `plan this far past each day, up to ${MAX_LOOK_AHEAD}, and keep only the day`,
    ).argParser(number),
  gasVariant: () => new Option("--gas-variant <name>", "a variant from gas/settings.yaml"),
  powerVariant: () => new Option("--power-variant <name>", "a variant from power/settings.yaml"),
  demandResponse: () => new Option("--demand-response", "let the ENO move load by changing prices"),
  n1: () => new Option("--n-1", "keep the lines within their emergency limits if any one line is lost"),
  gap: () =>
    new Option(
      "--gap <share>",
      "relative gap to prove, such as 0.001 (default: by the case's size)",
    ).argParser(number),
  timeLimit: () =>
    new Option("--time-limit <seconds>", "for each commitment; the true gap is reported").argParser(number),
  recommit: () => new Option("--recommit", "do: let the ENO commit units afresh within the grant"),
  objective: () =>
    new Option("--objective <cost>", "admm, admm-async and joint: what to minimise").choices(
      shape.objective.unwrap().options,
    ),
  rounds: () => new Option("--rounds <n>", "shared: the most exchanges in a day").argParser(number),
  maxIterations: () =>
    new Option("--max-iterations <n>", "ADMM: the most iterations in a day").argParser(number),
  gasSolver: () =>
    new Option("--gas-solver <name>", "sequential LP, or the paper's Algorithm 1").choices(
      shape.gasSolver.unwrap().options,
    ),
  scpStart: () =>
    new Option("--scp-start <name>", "where Algorithm 1 starts").choices(shape.scpStart.unwrap().options),
};

export const RUN_SETTINGS = Object.keys(FLAGS) as (keyof RunSettings)[];

/** Adds the flags of these settings. */
export function addRunFlags(command: Command, settings = RUN_SETTINGS): Command {
  for (const key of settings) {
    const option = FLAGS[key]();
    command.addOption(defaults[key] ? option.default(defaults[key]) : option);
  }
  return command;
}

/** The run's settings among a command's options, checked. */
export function settingsFrom(options: object): RunSettings {
  const given = Object.entries(options).filter(([key]) => Object.hasOwn(FLAGS, key));
  const { data, error } = runSettingsSchema.safeParse(Object.fromEntries(given));
  if (data) return data;
  const flagOf = (key: PropertyKey) => FLAGS[key as keyof RunSettings]().long;
  throw new InputError(error.issues.map(({ path, message }) => `${flagOf(path[0])}: ${message}.`).join("\n"));
}

/** The settings that were typed, as against left to their defaults. */
export function givenSettings(command: Command): (keyof RunSettings)[] {
  return RUN_SETTINGS.filter((key) => command.getOptionValueSource(key) === "cli");
}
