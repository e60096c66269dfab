import type { Progress } from "../../../lib/run/progress.js";
import type { RunExtras, RunSettings } from "../../../lib/run/settings.js";
import type { Operators } from "./operators.js";

/** One run in progress. Every step of it may be repeated after a fault, and gives the same answer. */
export interface Drive {
  operators: Operators;
  run: string;
  settings: RunSettings;
  extras?: RunExtras;
  signal: AbortSignal;
  report(progress: Progress): void;
}
