import { randomUUID } from "node:crypto";
import { EventEmitter } from "node:events";
import PQueue from "p-queue";
import pRetry from "p-retry";
import type { Logger } from "pino";
import { Fault } from "../../../lib/rpc/fault.js";
import type { Progress } from "../../../lib/run/progress.js";
import type { RunSettings } from "../../../lib/run/settings.js";
import { createLog, type LogLevel } from "../../../lib/service/log.js";
import { type Drive, explain, openRun, runDay } from "./drive.js";
import { Ledger, type RunRecord, type RunState } from "./ledger.js";
import { connectOperators, type OperatorAddresses, type Operators } from "./operators.js";

export interface OrchestratorConfig extends OperatorAddresses {
  /** The store's folder. Left out, nothing outlives the process. */
  data?: string;
  logLevel: LogLevel;
  /** Runs in progress at once. Others wait their turn. */
  maxRuns: number;
  /** How often a day is tried again when an operator cannot be reached. */
  retries: number;
}

export type RunEvent = Progress | { type: "state"; run: RunRecord };

/** Drives runs day by day, in order, and keeps the ledger of them. */
export class Orchestrator {
  readonly log: Logger;
  readonly ledger: Ledger;
  readonly operators: Operators;
  /** Each run's events, under its id. */
  readonly events = new EventEmitter<Record<string, [RunEvent]>>().setMaxListeners(0);
  private readonly queue: PQueue;
  private readonly active = new Map<string, AbortController>();

  constructor(private readonly config: OrchestratorConfig) {
    this.log = createLog("orchestrator", config.logLevel);
    this.ledger = new Ledger(config.data);
    this.operators = connectOperators(config);
    this.queue = new PQueue({ concurrency: config.maxRuns });
  }

  /** Takes up the runs that were queued or running when the last process ended. */
  recover(): void {
    for (const { id, settings } of this.ledger.unfinished()) this.enqueue(id, settings);
  }

  start(settings: RunSettings): RunRecord {
    return this.enqueue(randomUUID(), settings);
  }

  /** Goes on with a run that is not active, from its last finished day and up to `days`. */
  resume({ id, settings }: RunRecord, days = settings.days): RunRecord {
    return this.enqueue(id, { ...settings, days });
  }

  isActive(id: string): boolean {
    return this.active.has(id);
  }

  /** Stops an active run and its solvers. Its finished days stay. */
  cancel(id: string): RunRecord {
    this.active.get(id)?.abort();
    return this.end(id, "cancelled");
  }

  /** Active runs keep their state in the ledger, for `recover`. */
  async close(): Promise<void> {
    for (const abort of this.active.values()) abort.abort();
    await this.queue.onIdle();
    for (const { peer } of Object.values(this.operators)) peer.close();
    this.ledger.close();
  }

  private enqueue(id: string, settings: RunSettings): RunRecord {
    const abort = new AbortController();
    this.ledger.queue(id, settings);
    this.active.set(id, abort);
    const queued = this.announce(id);
    const report = (progress: Progress) => this.events.emit(id, progress);
    this.queue
      .add(() => this.execute({ operators: this.operators, run: id, settings, signal: abort.signal, report }))
      .catch((error) => this.log.error({ run: id, err: error }, "Cannot record how the run ended."));
    return queued;
  }

  private async execute(drive: Drive): Promise<void> {
    const { run, settings, signal } = drive;
    if (signal.aborted) return;
    try {
      this.ledger.setState(run, "running");
      const { daysDone } = this.announce(run);
      this.ledger.setCase(run, await this.withRetries(drive, undefined, () => openRun(drive)));
      for (let day = daysDone + 1; day <= settings.days; day++) {
        const { summary, tables } = await this.withRetries(drive, day, () => runDay(drive, day));
        this.ledger.addDay(run, summary, tables);
        this.log.info({ run, day, status: summary.status }, "The day is done.");
        drive.report({ type: "day", summary });
      }
      if (!signal.aborted) this.end(run, "done");
    } catch (error) {
      if (signal.aborted) return;
      const fault = Fault.from(error);
      const message = await explain(drive, fault);
      this.log.error({ run, code: fault.code, err: fault.cause }, fault.message);
      if (!signal.aborted) this.end(run, "failed", { code: fault.code, message });
    }
  }

  /** The only retries in the system: every step is stored, so a day that is tried again resumes. */
  private withRetries<T>(
    { run, signal }: Drive,
    day: number | undefined,
    work: () => Promise<T>,
  ): Promise<T> {
    return pRetry(work, {
      signal,
      retries: this.config.retries,
      minTimeout: 250,
      maxTimeout: 10_000,
      shouldRetry: (error) => {
        const transient =
          error instanceof Fault && (error.code === "UNAVAILABLE" || error.code === "CANCELLED");
        if (transient && !signal.aborted) this.log.warn({ run, day, err: error.cause }, error.message);
        return transient;
      },
    });
  }

  private end(id: string, state: RunState, error?: RunRecord["error"]): RunRecord {
    this.active.delete(id);
    this.ledger.setState(id, state, error);
    return this.announce(id);
  }

  private announce(id: string): RunRecord {
    const run = this.ledger.find(id);
    if (!run) throw new Fault("UNKNOWN_RUN");
    this.log.info({ run: id, state: run.state }, `The run is ${run.state}.`);
    this.events.emit(id, { type: "state", run });
    return run;
  }
}
