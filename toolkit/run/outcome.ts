import { InputError } from "../../lib/errors.js";
import type { Progress } from "../../lib/run/progress.js";
import type { RunResult } from "../../lib/run/result.js";
import type { RunRecord } from "../../services/orchestrator/runs/ledger.js";

export interface RunOptions {
  onProgress?: (progress: Progress) => void;
  signal?: AbortSignal;
}

/** A run that ended early, with the days that it had finished. */
export class UnfinishedRun extends Error {
  override readonly name = "UnfinishedRun";

  constructor(
    message: string,
    readonly partial: RunResult,
  ) {
    super(message);
  }
}

/** The result of a run that is done, or the error that says why it is not. */
export function concludeRun({ state, error, daysDone }: RunRecord, result: RunResult): RunResult {
  if (state === "done") return result;
  const badInput = ["BAD_CASE", "CASE_CHANGED", "CONTRACT_MISMATCH", "NOT_OFFERED", "NO_LOOK_AHEAD"];
  if (error && daysDone === 0 && badInput.includes(error.code)) throw new InputError(error.message);
  throw new UnfinishedRun(error?.message ?? "The run was cancelled.", result);
}
