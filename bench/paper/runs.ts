import type { RunResult } from "../../lib/run/result.js";
import { type RunSettings, runSettingsSchema } from "../../lib/run/settings.js";
import { locateCase } from "../../toolkit/case/locate.js";
import { runTrial } from "../../toolkit/compare/trial.js";
import { headline } from "../../toolkit/verify/describe.js";

export const SIX_BUS = locateCase("six-bus");

export interface TimedRun extends RunResult {
  /** Wall-clock, with the start of the services. */
  seconds: number;
}

const done = new Map<string, TimedRun>();

/** A run of six-bus that the verifier has passed. Tables that need the same run share it. */
export async function verifiedRun(choices: Partial<RunSettings>): Promise<TimedRun> {
  const settings = runSettingsSchema.parse(choices);
  const key = JSON.stringify(settings);
  const known = done.get(key);
  if (known) return known;

  const { result, seconds, verdict } = await runTrial(SIX_BUS, settings);
  const run = { ...result, seconds };
  if (!verdict.passed) throw new Error(`${JSON.stringify(choices)}: ${headline(verdict)}`);
  done.set(key, run);
  return run;
}
