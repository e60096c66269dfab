import type { RunSettings } from "../../lib/run/settings.js";
import type { Trial } from "../compare/trial.js";
import type { CaseText } from "../scenarios/case-text.js";
import type { Changes } from "../scenarios/input.js";

/** One run of a changed case. */
export interface Job {
  base: CaseText;
  changes: Changes;
  settings: RunSettings;
}

/** A job's verified result, or why it has none. */
export type Outcome = { trial: Trial } | { reason: string };

/** How often a job is started before a process that dies under it is put down to the job itself. */
export const ATTEMPTS = 3;
