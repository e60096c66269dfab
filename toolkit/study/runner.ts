import { sep } from "node:path";
import type { RunResult } from "../../lib/run/result.js";
import type { RunSettings } from "../../lib/run/settings.js";
import type { SolverPool } from "../../lib/threads/pool.js";
import { LocalStack } from "../local/stack.js";
import { readHalves, verifyResult } from "../results/verify.js";
import { type RunOptions, UnfinishedRun } from "../run/outcome.js";
import { runOn } from "../run/run-case.js";
import { scratchFolder, writeCaseText } from "../scenarios/case-text.js";
import { applyChanges } from "../scenarios/change.js";
import { ATTEMPTS, type Job, type Outcome } from "./job.js";

/**
 * Runs jobs one after another, on services and solvers that stay warm. Only compiled code outlives a job: the
 * services' stores are emptied after each.
 */
export class Runner {
  readonly #scratch = scratchFolder();
  #stack?: LocalStack;
  #jointPool?: SolverPool;

  /** A job that fails has a reason. Only a signal that fires makes this throw. */
  async run(job: Job, options: RunOptions): Promise<Outcome> {
    const { folder } = this.#scratch;
    for (let attempt = 1; ; attempt++) {
      try {
        writeCaseText(folder, applyChanges(job.base, job.changes, job.settings));
        const started = performance.now();
        const result = await this.#schedule(job.settings, options);
        const seconds = (performance.now() - started) / 1000;
        return { trial: { result, seconds, verdict: verifyResult(result, readHalves(folder, result)) } };
      } catch (error) {
        options.signal?.throwIfAborted();
        // Any other failure may come from the processes and not from the job, so it gets new ones.
        const isOwn = error instanceof UnfinishedRun && error.code === "SOLVE_FAILED";
        if (!isOwn) await this.#stop();
        if (isOwn || attempt === ATTEMPTS)
          return { reason: (error as Error).message.replaceAll(folder + sep, "") };
      }
    }
  }

  async close(): Promise<void> {
    await this.#stop();
    this.#scratch.remove();
  }

  async #schedule(settings: RunSettings, options: RunOptions): Promise<RunResult> {
    const { folder } = this.#scratch;
    if (settings.method === "joint") {
      const [{ runJoint }, { SolverPool }] = await Promise.all([
        import("../joint/run.js"),
        import("../../lib/threads/pool.js"),
      ]);
      this.#jointPool ??= new SolverPool({ threads: 1 });
      return runJoint(folder, settings, options, this.#jointPool);
    }
    this.#stack ??= new LocalStack(folder, { admm: true, logLevel: "silent" });
    try {
      return await this.#stack.use((orchestrator) => runOn(orchestrator, settings, options));
    } finally {
      if (!options.signal?.aborted) await this.#stack.forgetRuns();
    }
  }

  async #stop(): Promise<void> {
    const open = [this.#stack, this.#jointPool];
    this.#stack = this.#jointPool = undefined;
    await Promise.all(open.map((each) => each?.close()));
  }
}
