import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { SolveError } from "../../lib/errors.js";
import { packageRoot } from "../../lib/package.js";
import { Fault } from "../../lib/rpc/fault.js";
import type { RunResult } from "../../lib/run/result.js";
import type { RunSettings } from "../../lib/run/settings.js";
import { resultOf } from "../../lib/run/summary.js";
import { SolverPool } from "../../lib/threads/pool.js";
import { readPowerCase } from "../../services/eno/case/read.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { type DayResult, eachDay } from "../days/each-day.js";
import { type RunOptions, UnfinishedRun } from "../run/outcome.js";

const DAY = pathToFileURL(join(packageRoot, "dist/toolkit/joint/day.js"));

/** The yardstick: both halves in one process, with no exchange and no privacy. */
export async function runJoint(
  folder: string,
  settings: RunSettings,
  { signal, onProgress }: RunOptions,
  warmPool?: SolverPool,
): Promise<RunResult> {
  const gas = readGasCase(folder, settings.gasVariant);
  const power = readPowerCase(folder, settings.powerVariant);
  const days: DayResult[] = [];
  const pool = warmPool ?? new SolverPool({ threads: 1 });
  try {
    for (const today of eachDay({ gas, power }, settings)) {
      onProgress?.({ type: "step", day: today.day, step: "joint", round: 1 });
      const { schedule, dispatch, converged } = await pool
        .jobs<typeof import("./day.js")>(DAY, signal)
        .solveJointDay(today.gas, today.power);
      const result = today.finish({ schedule, dispatch, status: converged ? undefined : "not-converged" });
      days.push(result);
      onProgress?.({ type: "day", summary: result.summary });
    }
    return resultOf(gas.contract, settings, days);
  } catch (error) {
    if (!(error instanceof SolveError || error instanceof Fault)) throw error;
    const message = signal?.aborted ? "The run was cancelled." : error.message;
    throw new UnfinishedRun(message, resultOf(gas.contract, settings, days), Fault.from(error).code);
  } finally {
    if (!warmPool) await pool.close();
  }
}
