import { destination, type LevelWithSilent, type Logger, pino, stdTimeFunctions } from "pino";
import type { Role } from "../identity/identity.js";
import type { DaySummary } from "../run/result.js";

/** MWh. Less is the solver's rounding. */
const LEAST_SHED = 0.001;

export type LogLevel = LevelWithSilent;

/** JSON lines on standard error. Callers add `run` and `day`. */
export function createLog(operator: Role, level: LogLevel): Logger {
  // A log on a full disk must not end the service. Its lines are kept, and written when there is room.
  const output = destination(2).on("error", () => {});
  return pino({ level, base: { operator }, timestamp: stdTimeFunctions.isoTime }, output);
}

/** A day that is not `ok`, or that sheds load, is a warning. */
export function logDay(log: Logger, run: string, { day, status, loadShed = 0 }: DaySummary): void {
  if (status !== "ok") log.warn({ run, day, status }, `The day is ${status}.`);
  else if (loadShed >= LEAST_SHED)
    log.warn({ run, day, status, loadShed }, "The day is done, and sheds load.");
  else log.info({ run, day, status }, "The day is done.");
}
