import { type RunResult, TOTALS } from "../../lib/run/result.js";
import type { Method, RunSettings } from "../../lib/run/settings.js";
import { readHalves, verifyResult } from "../results/verify.js";
import type { RunOptions } from "../run/outcome.js";
import { runCase } from "../run/run-case.js";
import type { Verdict } from "../verify/verdict.js";

/** A run with how long it took, start-up included, and what the verifier made of it. */
export interface Trial {
  result: RunResult;
  seconds: number;
  verdict: Verdict;
}

export async function runTrial(
  folder: string,
  settings: RunSettings,
  options: RunOptions = {},
): Promise<Trial> {
  const started = performance.now();
  const result = await runCase(folder, settings, options);
  const seconds = (performance.now() - started) / 1000;
  return { result, seconds, verdict: verifyResult(result, readHalves(folder, result)) };
}

/** The first status that is not `ok`, if any day has one. */
export function statusOf({ summary }: RunResult): string {
  return summary.days.find(({ status }) => status !== "ok")?.status ?? "ok";
}

const FIGURES = ["exchanges", "bytesExchanged", ...TOTALS, "systemCost"] as const;

/** The keys of `figuresOf`. */
export const TRIAL_COLUMNS = ["method", "status", "verified", "seconds", ...FIGURES, "gap"];

/** A trial as one row of `compare.csv`, `sweep.csv` or `study.csv`. */
export function figuresOf({ result, seconds, verdict }: Trial): Record<string, string | number | undefined> {
  const { summary } = result;
  return {
    method: summary.method,
    status: statusOf(result),
    verified: verdict.outcome,
    seconds,
    ...Object.fromEntries(FIGURES.map((key) => [key, summary[key]])),
    gap: Math.max(...summary.days.map(({ gap = 0 }) => gap)),
  };
}

/** How much dearer a trial is than `joint`, as a share, in the cost that `joint` minimised. */
export function excessOver(joint: Trial | undefined, trial: Trial): number | undefined {
  if (!joint?.verdict.passed || trial.verdict.outcome === "failed") return undefined;
  // A schedule whose gas cannot be delivered has no cost to compare.
  if (trial.result.summary.days.some(({ status }) => status === "gas-infeasible")) return undefined;
  const key = joint.result.summary.settings.objective === "system" ? "systemCost" : "electricityCost";
  const [cost, yardstick] = [trial, joint].map(({ result }) => result.summary[key]);
  return cost === undefined || !yardstick ? undefined : (cost - yardstick) / Math.abs(yardstick);
}

export function trialOf(trials: Trial[], method: Method): Trial | undefined {
  return trials.find(({ result }) => result.summary.method === method);
}
