import { availableParallelism } from "node:os";
import { join } from "node:path";
import { Piscina } from "piscina";
import { InputError, SolveError } from "../errors.js";
import { packageRoot } from "../package.js";
import { Fault } from "../rpc/fault.js";
import type { Job, JobReply } from "./thread.js";

export interface PoolOptions {
  /** Modules that a thread loads before its first job. */
  preload?: URL[];
  threads?: number;
  /** MiB of JavaScript heap for each thread. HiGHS has its own 2 GiB beside it. */
  heap?: number;
}

/** A module's functions, each run in a solver thread. */
export type Jobs<Module> = {
  [Name in keyof Module]: Module[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

/** Solver threads. Cancelling a job ends its thread, and a thread that dies fails only its own job. */
export class SolverPool {
  private readonly piscina: Piscina<Job, JobReply>;

  constructor({ preload = [], threads = availableParallelism(), heap }: PoolOptions = {}) {
    this.piscina = new Piscina({
      filename: join(packageRoot, "dist/lib/threads/thread.js"),
      workerData: preload.map(String),
      minThreads: 1,
      maxThreads: threads,
      idleTimeout: 60_000,
      recordTiming: false,
      resourceLimits: { maxOldGenerationSizeMb: heap },
    });
    // A thread that dies between jobs is replaced, and no call is the worse for it.
    this.piscina.on("error", () => {});
  }

  /** Use as `pool.jobs<typeof import("./x.js")>(new URL("x.js", import.meta.url), signal).solveX(...)`. */
  jobs<Module extends object>(module: URL, signal?: AbortSignal): Jobs<Module> {
    const job =
      (name: string) =>
      (...args: unknown[]) =>
        this.run({ module: module.href, name, args }, signal);
    return new Proxy({} as Jobs<Module>, { get: (_, name: string) => job(name) });
  }

  close(): Promise<void> {
    return this.piscina.destroy();
  }

  private async run(job: Job, signal?: AbortSignal): Promise<unknown> {
    const reply = await this.piscina.run(job, { signal }).catch((error) => {
      throw new Fault(signal?.aborted ? "CANCELLED" : "SOLVER_CRASHED", error);
    });
    if ("value" in reply) return reply.value;
    throw reply.badInput ? new InputError(reply.message) : new SolveError(reply.message);
  }
}
