import { randomUUID } from "node:crypto";
import { EventEmitter } from "node:events";
import PQueue from "p-queue";
import type { Logger } from "pino";
import { Fault, type FaultCode } from "../../../lib/rpc/fault.js";
import type { Progress } from "../../../lib/run/progress.js";
import type { DaySummary } from "../../../lib/run/result.js";
import type { RunExtras, RunSettings } from "../../../lib/run/settings.js";
import { describeWait, type Wait } from "../../../lib/run/waiting.js";
import { createLog, type LogLevel, logDay } from "../../../lib/service/log.js";
import { type Drive, explain, openRun, runDay } from "./drive.js";
import { Ledger, type RunRecord, type RunState } from "./ledger.js";
import { connectOperators, type OperatorAddresses, type Operators } from "./operators.js";
import { patiently } from "./patience.js";
import { type Both, hearStaff, staffWaits } from "./staff.js";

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

/** The faults that other inputs may mend. The next attempt at the day reads them anew, and a live run stays open. */
const SETBACKS: FaultCode[] = [
  "REJECTED",
  "SOLVE_FAILED",
  "SOLVER_CRASHED",
  "BAD_CASE",
  "CONTRACT_MISMATCH",
  "TOO_MANY_RUNS",
];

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
  private readonly executions = new Set<Promise<void>>();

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

  start(settings: RunSettings, id: string = randomUUID(), extras?: RunExtras): RunRecord {
    return this.enqueue(id, settings, extras);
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
    await Promise.all(this.executions);
    for (const { peer } of Object.values(this.operators)) peer.close();
    this.ledger.close();
  }

  private enqueue(id: string, settings: RunSettings, extras?: RunExtras): RunRecord {
    this.ledger.queue(id, settings, extras);
    return this.launch(id, settings);
  }

  private launch(id: string, settings: RunSettings): RunRecord {
    const abort = new AbortController();
    this.active.set(id, abort);
    const queued = this.announce(id);
    // Each try of a waiting run repeats the steps before the one that fails, and those are no progress.
    const report = (progress: Progress) => this.ledger.isWaiting(id) || this.events.emit(id, progress);
    const { name, live } = queued;
    const execution = this.execute({
      operators: this.operators,
      run: id,
      settings: live ? { ...settings, days: 1 } : settings,
      extras: { name, live },
      signal: abort.signal,
      report,
    })
      .catch((error) => this.log.error({ run: id, err: error }, "Cannot record how the run ended."))
      .finally(() => this.executions.delete(execution));
    this.executions.add(execution);
    return queued;
  }

  private async execute(drive: Drive): Promise<void> {
    const { run, signal } = drive;
    try {
      await (drive.extras?.live ? this.runLive(drive) : this.runToEnd(drive));
      if (!signal.aborted) this.end(run, "done");
    } catch (error) {
      if (signal.aborted) return;
      const fault = Fault.from(error);
      const message = await explain(drive, fault);
      this.log.error({ run, code: fault.code, err: fault.cause }, fault.message);
      if (!signal.aborted) this.end(run, "failed", { code: fault.code, message });
    }
  }

  /** An ordinary run keeps its place among `maxRuns` from day to day, and gives it up while staff decide. */
  private async runToEnd(drive: Drive): Promise<void> {
    const { run, settings, signal } = drive;
    const work = async () => {
      signal.throwIfAborted();
      if (this.record(run).state === "queued") await this.open(drive);
      while (this.record(run).daysDone < settings.days) if (!(await this.tryDay(drive))) return false;
      return true;
    };
    while (!(await this.queue.add(work))) await this.awaitStaff(drive);
  }

  /** A live run takes a place only while a day is being solved, and goes before the runs that are queued. */
  private async runLive(drive: Drive): Promise<void> {
    await this.open(drive);
    for (;;) {
      await this.awaitStaff(drive);
      await this.queue.add(() => this.tryDay(drive), { priority: 1 });
    }
  }

  private async open(drive: Drive): Promise<void> {
    this.ledger.setState(drive.run, "running");
    this.announce(drive.run);
    const retries = drive.extras?.live ? Infinity : undefined;
    const terms = await this.withRetries(drive, undefined, () => openRun(drive), retries);
    await this.withRetries(drive, undefined, () => this.ledger.setCase(drive.run, terms));
  }

  /** Works on the next day. Returns whether it is finished, and not waiting for an operator's staff. */
  private async tryDay(drive: Drive): Promise<boolean> {
    const { run, extras } = drive;
    const day = this.record(run).daysDone + 1;
    try {
      const { summary, tables } = await this.withRetries(drive, day, () =>
        runDay(drive, day, this.ledger.attempt(run)),
      );
      await this.withRetries(drive, day, () => this.ledger.addDay(run, summary, tables));
      logDay(this.log, run, summary);
      this.days.emit("day", summary);
      drive.report({ type: "day", summary });
      return true;
    } catch (error) {
      if (drive.signal.aborted) throw error;
      const fault = Fault.from(error);
      const { code, origin: party = "orchestrator" } = fault;
      this.ledger.setWaits(run, []);
      if (code === "APPROVAL_PENDING" || code === "NOT_READY") return false;
      if (!SETBACKS.includes(code)) throw fault;
      const setback = extras?.live ? { party, code, message: await explain(drive, fault) } : undefined;
      await this.withRetries(drive, day, () => this.ledger.nextAttempt(run, setback));
      if (!setback) throw fault;
      this.log.warn({ run, day, code }, fault.message);
      return false;
    }
  }

  /** Returns when both operators' staff let the next day go on. A redo that they agree on moves that day back. */
  private async awaitStaff(drive: Drive): Promise<void> {
    const { run, signal } = drive;
    let known: Both | undefined;
    const listen = async () => {
      const { daysDone, setback } = this.record(run);
      const turn = {
        day: daysDone + 1,
        attempt: this.ledger.attempt(run),
        setback: setback && `${setback.party}:${setback.code}`,
      };
      // After a fault, both are asked afresh.
      const before = known;
      known = undefined;
      const both = await hearStaff(drive, turn, before);
      signal.throwIfAborted();
      if (both.gno.redo && both.eno.redo) {
        this.ledger.redo(run, daysDone);
        this.log.info({ run, day: daysDone }, "Both operators agree to redo the day.");
        return false;
      }
      const waits = staffWaits(both, this.ledger.staffWaits(run));
      if (this.ledger.setStaffWaits(run, waits)) {
        for (const wait of waits) this.log.info({ run, day: turn.day, ...wait }, describeWait(wait));
        this.announce(run);
      }
      known = both;
      return waits.length === 0;
    };
    while (!(await this.withRetries(drive, undefined, listen, Infinity)));
  }

  private withRetries<T>(
    { run, signal }: Drive,
    day: number | undefined,
    work: () => T | Promise<T>,
    retries = this.config.retries,
  ): Promise<T> {
    const onWait = (wait?: Wait, fault?: Fault) => {
      if (wait)
        this.log.warn({ run, day, ...wait, err: fault?.cause }, `${describeWait(wait)} ${fault?.message}`);
      this.ledger.setWaits(run, wait ? [wait] : []);
      this.announce(run);
    };
    return patiently(work, { signal, retries, onWait });
  }

  private end(id: string, state: RunState, error?: RunRecord["error"]): RunRecord {
    this.active.delete(id);
    this.ledger.setState(id, state, error);
    return this.announce(id);
  }

  private record(id: string): RunRecord {
    const run = this.ledger.find(id);
    if (!run) throw new Fault("UNKNOWN_RUN");
    return run;
  }

  private announce(id: string): RunRecord {
    const run = this.record(id);
    if (!run.waitingFor) this.log.info({ run: id, state: run.state }, `The run is ${run.state}.`);
    this.events.emit(id, { type: "state", run });
    return run;
  }
}
