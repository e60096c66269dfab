import { InputError } from "../../lib/errors.js";
import { type Method, type RunSettings, runSettingsSchema } from "../../lib/run/settings.js";

/** The settings that only some methods read. */
const READ_BY: [keyof RunSettings, Method[]][] = [
  ["recommit", ["do"]],
  ["rounds", ["shared"]],
  ["maxIterations", ["admm", "admm-async"]],
  ["objective", ["admm", "admm-async", "joint"]],
];

/** Refuses a setting that the method would ignore, since its user expects it to matter. */
export function demandApplicable(settings: RunSettings): void {
  const defaults = runSettingsSchema.parse({});
  for (const [key, methods] of READ_BY) {
    if (settings[key] === defaults[key] || methods.includes(settings.method)) continue;
    const flag = key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
    throw new InputError(`--${flag} needs --method ${methods.join(" or ")}, not ${settings.method}.`);
  }
}
