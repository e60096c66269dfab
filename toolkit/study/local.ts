import { availableParallelism } from "node:os";
import { range } from "../../lib/numbers.js";
import type { Progress } from "../../lib/run/progress.js";
import type { Job, Outcome } from "./job.js";
import { Runner } from "./runner.js";

export interface LocalOptions<Each> {
  /** Left out, there is one for each core. */
  workers?: number;
  signal?: AbortSignal;
  onProgress?(job: Each, progress: Progress): void;
  onOutcome(job: Each, outcome: Outcome): void;
}

/** Runs jobs on this machine. When the signal fires it returns, and the jobs in progress have no outcome. */
export async function runLocally<Each extends Job>(jobs: Each[], options: LocalOptions<Each>): Promise<void> {
  const { workers = availableParallelism(), signal, onProgress, onOutcome } = options;
  const stops = range(Math.min(workers, jobs.length)).map(() => new AbortController());
  const stopAll = () => {
    for (const stop of stops) stop.abort();
  };
  const waiting = jobs.values();
  const errors: unknown[] = [];

  const work = async (own: AbortSignal) => {
    const runner = new Runner();
    try {
      for (const job of waiting) {
        own.throwIfAborted();
        onOutcome(job, await runner.run(job, { signal: own, onProgress: (step) => onProgress?.(job, step) }));
      }
    } catch (error) {
      if (!own.aborted) errors.push(error);
      stopAll();
    } finally {
      await runner.close();
    }
  };

  if (signal?.aborted) return;
  signal?.addEventListener("abort", stopAll);
  await Promise.all(stops.map((stop) => work(stop.signal)));
  signal?.removeEventListener("abort", stopAll);
  if (errors.length > 0) throw errors[0];
}
