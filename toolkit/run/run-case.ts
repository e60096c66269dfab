import { resolve } from "node:path";
import type { RunResult } from "../../lib/run/result.js";
import { type RunSettings, usesAdmm } from "../../lib/run/settings.js";
import type { LogLevel } from "../../lib/service/log.js";
import type { RunRecord } from "../../services/orchestrator/runs/ledger.js";
import type { Orchestrator } from "../../services/orchestrator/runs/orchestrator.js";
import { withLocalStack } from "../local/stack.js";
import { concludeRun, type RunOptions } from "./outcome.js";

export interface LocalRunOptions extends RunOptions {
  logLevel?: LogLevel;
  /** A folder in which the three services keep their stores. Left out, they keep nothing. */
  stores?: string;
  /** A check of the case, which is made while the services start. What it throws ends the run before it begins. */
  check?: () => void;
}

/** Schedules a case on this machine. Check the case first, to hear of all its problems at once. */
export function runCase(
  caseFolder: string,
  settings: RunSettings,
  options: LocalRunOptions = {},
): Promise<RunResult> {
  if (settings.method === "joint") {
    options.check?.();
    return import("../joint/run.js").then(({ runJoint }) => runJoint(caseFolder, settings, options));
  }
  const { logLevel = "silent", stores, check } = options;
  // Stores are made as the services start, and a case that is refused should leave none behind.
  if (stores) check?.();
  const stack = { admm: usesAdmm(settings), logLevel, stores, meanwhile: stores ? undefined : check };
  return withLocalStack(resolve(caseFolder), stack, (orchestrator) => runOn(orchestrator, settings, options));
}

/** One run on services that are up. */
export async function runOn(
  orchestrator: Orchestrator,
  settings: RunSettings,
  options: RunOptions,
): Promise<RunResult> {
  const run = await runToEnd(orchestrator, settings, options);
  return concludeRun(run, orchestrator.ledger.result(run));
}

function runToEnd(
  orchestrator: Orchestrator,
  settings: RunSettings,
  options: RunOptions,
): Promise<RunRecord> {
  const { signal, onProgress } = options;
  const { id } = orchestrator.start(settings);
  const cancel = () => orchestrator.cancel(id);
  return new Promise((done) => {
    orchestrator.events.on(id, (event) => {
      if (event.type !== "state") return onProgress?.(event);
      if (orchestrator.isActive(id)) return;
      signal?.removeEventListener("abort", cancel);
      orchestrator.events.removeAllListeners(id);
      done(event.run);
    });
    if (signal?.aborted) cancel();
    else signal?.addEventListener("abort", cancel);
  });
}
