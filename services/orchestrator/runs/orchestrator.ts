import { randomUUID } from "node:crypto";
import { EventEmitter } from "node:events";
import PQueue from "p-queue";
import type { Logger } from "pino";
import { Fault } from "../../../lib/rpc/fault.js";
import type { Progress } from "../../../lib/run/progress.js";
import type { DaySummary } from "../../../lib/run/result.js";
import type { RunSettings } from "../../../lib/run/settings.js";
import { describeWait, type Wait } from "../../../lib/run/waiting.js";
import { createLog, type LogLevel, logDay } from "../../../lib/service/log.js";
import { type Drive, explain, openRun, runDay } from "./drive.js";
import { Ledger, type RunRecord, type RunState } from "./ledger.js";
import { connectOperators, type OperatorAddresses, type Operators } from "./operators.js";
import { patiently } from "./patience.js";

export interface OrchestratorConfig extends OperatorAddresses {
  /** The store's folder. Left out, nothing outlives the process. */
  data?: string;
  logLevel: LogLevel;
  /** Runs in progress at once. Others wait their turn. */
  maxRuns: number;
  /** How often a day is tried again when an operator cannot be reached, or a disk is full. Left out, the run waits. */
  retries?: number;
}

export type RunEvent = Progress | { type: "state"; run: RunRecord };

/** Drives runs day by day, in order, and keeps the ledger of them. */
export class Orchestrator {
  readonly log: Logger;
  readonly ledger: Ledger;
  readonly operators: Operators;
  /** Each run's events, under its id. */
  readonly events = new EventEmitter<Record<string, [RunEvent]>>().setMaxListeners(0);
  /** Every run's days, as each is finished. */
  readonly days = new EventEmitter<{ day: [DaySummary] }>();
  private readonly queue: PQueue;
  private readonly active = new Map<string, AbortController>();

  constructor(readonly config: OrchestratorConfig) {
    this.log = createLog("orchestrator", config.logLevel);
    this.ledger = new Ledger(config.data);
    this.operators = connectOperators(config);
    this.queue = new PQueue({ concurrency: config.maxRuns });
  }

  /** Takes up the runs that were queued or running when the last process ended. */
  recover(): void {
    for (const { id, settings } of this.ledger.unfinished()) {
      this.ledger.setState(id, "queued");
      this.launch(id, settings);
    }
  }

  start(settings: RunSettings, id: string = randomUUID()): RunRecord {
    return this.enqueue(id, settings);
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
    this.ledger.queue(id, settings);
    return this.launch(id, settings);
  }

  private launch(id: string, settings: RunSettings): RunRecord {
    const abort = new AbortController();
    this.active.set(id, abort);
    const queued = this.announce(id);
    // Each try of a waiting run repeats the steps before the one that fails, and those are no progress.
    const report = (progress: Progress) => this.ledger.isWaiting(id) || this.events.emit(id, progress);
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
      const terms = await this.withRetries(drive, undefined, () => openRun(drive));
      await this.withRetries(drive, undefined, () => this.ledger.setCase(run, terms));
      for (let day = daysDone + 1; day <= settings.days; day++) {
        const { summary, tables } = await this.withRetries(drive, day, () => runDay(drive, day));
        await this.withRetries(drive, day, () => this.ledger.addDay(run, summary, tables));
        logDay(this.log, run, summary);
        this.days.emit("day", summary);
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

  private withRetries<T>(
    { run, signal }: Drive,
    day: number | undefined,
    work: () => T | Promise<T>,
  ): Promise<T> {
    const onWait = (wait?: Wait, fault?: Fault) => {
      if (wait)
        this.log.warn({ run, day, ...wait, err: fault?.cause }, `${describeWait(wait)} ${fault?.message}`);
      this.ledger.setWaits(run, wait ? [wait] : []);
      this.announce(run);
    };
    return patiently(work, { signal, retries: this.config.retries, onWait });
  }

  private end(id: string, state: RunState, error?: RunRecord["error"]): RunRecord {
    this.active.delete(id);
    this.ledger.setState(id, state, error);
    return this.announce(id);
  }

  private announce(id: string): RunRecord {
    const run = this.ledger.find(id);
    if (!run) throw new Fault("UNKNOWN_RUN");
    if (!run.waitingFor) this.log.info({ run: id, state: run.state }, `The run is ${run.state}.`);
    this.events.emit(id, { type: "state", run });
    return run;
  }
}
