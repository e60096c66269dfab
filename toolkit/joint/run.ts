import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { SolveError } from "../../lib/errors.js";
import { packageRoot } from "../../lib/package.js";
import { Fault } from "../../lib/rpc/fault.js";
import type { RunResult } from "../../lib/run/result.js";
import type { RunSettings } from "../../lib/run/settings.js";
import { joinReports, resultOf } from "../../lib/run/summary.js";
import { SolverPool } from "../../lib/threads/pool.js";
import { readPowerCase } from "../../services/eno/case/read.js";
import { powerReport } from "../../services/eno/server/day.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { gasReport } from "../../services/gno/server/day.js";
import { type RunOptions, UnfinishedRun } from "../run/outcome.js";

const DAY = pathToFileURL(join(packageRoot, "dist/toolkit/joint/day.js"));

/** The yardstick: both halves in one process, with no exchange and no privacy. */
export async function runJoint(
  folder: string,
  settings: RunSettings,
  { signal, onProgress }: RunOptions,
): Promise<RunResult> {
  const gas = readGasCase(folder, settings.gasVariant);
  const power = readPowerCase(folder, settings.powerVariant);
  const ranks = gas.offtakes.map(({ creditRank }) => creditRank);
  let states = power.units.map(({ initial }) => initial);
  const days: ReturnType<typeof joinReports>[] = [];
  const pool = new SolverPool({ threads: 1 });
  try {
    for (let day = 1; day <= settings.days; day++) {
      onProgress?.({ type: "step", day, step: "joint", round: 1 });
      const { schedule, dispatch, converged } = await pool
        .jobs<typeof import("./day.js")>(DAY, signal)
        .solveJointDay({ gas, day, ranks, settings }, { power, day, states, settings });
      const gasSide = gasReport(gas, dispatch, { ranks, exchanges: 0 });
      const powerSide = powerReport(schedule, { exchanges: 0, bytesExchanged: 0 });
      days.push(joinReports(day, [converged ? gasSide : { ...gasSide, status: "not-converged" }, powerSide]));
      onProgress?.({ type: "day", summary: days[day - 1].summary });
      states = schedule.states;
    }
    return resultOf(gas.contract, settings, days);
  } catch (error) {
    if (!(error instanceof SolveError || error instanceof Fault)) throw error;
    const message = signal?.aborted ? "The run was cancelled." : error.message;
    throw new UnfinishedRun(message, resultOf(gas.contract, settings, days));
  } finally {
    await pool.close();
  }
}
