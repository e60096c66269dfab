import { destination, type LevelWithSilent, type Logger, pino, stdTimeFunctions } from "pino";
import type { Role } from "../identity/identity.js";

export type LogLevel = LevelWithSilent;

/** JSON lines on standard error. Callers add `run` and `day`. */
export function createLog(operator: Role, level: LogLevel): Logger {
  return pino({ level, base: { operator }, timestamp: stdTimeFunctions.isoTime }, destination(2));
}
