import { InputError } from "../../lib/errors.js";
import type { FaultCode } from "../../lib/rpc/fault.js";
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
    readonly code?: FaultCode,
  ) {
    super(message);
  }
}

/** The result of a run that is done, or the error that says why it is not. */
export function concludeRun(run: RunRecord, result: RunResult): RunResult {
  const reason = whyUnfinished(run);
  if (reason === undefined) return result;
  throw new UnfinishedRun(reason, result, run.error?.code);
}

/** Why a run that has ended is not done, if it is not. It throws where bad input kept the run from starting. */
export function whyUnfinished({ state, error, daysDone }: RunRecord): string | undefined {
  if (state === "done") return undefined;
  const badInput = [
    "BAD_CASE",
    "CASE_CHANGED",
    "CONTRACT_MISMATCH",
    "NOT_OFFERED",
    "NO_LOOK_AHEAD",
    "NO_APPROVAL_IN_ADMM",
    "NO_N_1",
  ];
  if (error && daysDone === 0 && badInput.includes(error.code)) throw new InputError(error.message);
  return error?.message ?? "The run was cancelled.";
}
