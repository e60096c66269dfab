import { InputError } from "../../lib/errors.js";
import { type Method, type RunSettings, runSettingsSchema } from "../../lib/run/settings.js";

/** The settings that only some methods read. */
const READ_BY: [keyof RunSettings, Method[]][] = [
  ["recommit", ["do"]],
  ["rounds", ["shared"]],
  ["maxIterations", ["admm", "admm-async"]],
  ["objective", ["admm", "admm-async", "joint"]],
];

/** Refuses a setting that every run which has it would ignore, since its user expects it to matter. */
export function demandApplicable(oneOrMore: RunSettings | RunSettings[]): void {
  const runs = [oneOrMore].flat();
  const defaults = runSettingsSchema.parse({});
  for (const [key, methods] of READ_BY) {
    const given = runs.filter((settings) => settings[key] !== defaults[key]);
    if (given.length === 0 || given.some(({ method }) => methods.includes(method))) continue;
    const flag = key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
    throw new InputError(`--${flag} needs --method ${methods.join(" or ")}, not ${given[0].method}.`);
  }
}
