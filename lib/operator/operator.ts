import type { Logger } from "pino";
import type { Contract } from "../case/types.js";
import { ControlServiceService } from "../generated/gridpipe/control/v1/control.js";
import { Approvals } from "../live/approvals.js";
import { Desk } from "../live/desk.js";
import type { Disclosure } from "../messages/day-report.js";
import type { Policy } from "../policy/policy.js";
import type { CrossingListener, Security } from "../rpc/link.js";
import { type CallOutcome, RpcServer } from "../rpc/server.js";
import { createLog, type LogLevel } from "../service/log.js";
import { Store } from "../store/store.js";
import { SolverPool } from "../threads/pool.js";
import { wrapNote } from "../time/coverage.js";
import { recordCrossing } from "./disclosure-log.js";
import { RunBook, type Side } from "./run-book.js";
import { OPERATOR_MIGRATIONS } from "./schema.js";

export type OperatorRole = "gno" | "eno";

export interface OperatorConfig extends Policy {
  /** The folder with `contract.yaml` and this operator's half. */
  case: string;
  /** The store's folder. Left out, nothing outlives the process. */
  data?: string;
  security: Security;
  disclose: Disclosure;
  admm: boolean;
  /** Limits and consumption leave only once the staff have approved them. */
  requireApproval?: boolean;
  /** The case must not change under a run, as where a result gets a single copy of it. */
  fixedCase?: boolean;
  logLevel: LogLevel;
  solverThreads?: number;
  /** MiB of JavaScript heap for each solver thread. */
  solverHeap?: number;
  onOutcome?: (outcome: CallOutcome) => void;
}

/** What both operators are made of. Each adds its own handlers, and then listens. */
export class Operator<Half extends { contract: Contract }, State> {
  readonly log: Logger;
  readonly store: Store;
  readonly runs: RunBook<Half, State>;
  readonly approvals: Approvals;
  readonly desk: Desk<Half>;
  readonly pool: SolverPool;
  readonly server: RpcServer;
  /** Writes a message into this operator's disclosure log. */
  readonly logDisclosure: CrossingListener = (crossing) => recordCrossing(this.store, crossing);
  /** @deprecated Use `logDisclosure`. */
  readonly witness = this.logDisclosure;
  private readonly closers: (() => void)[] = [];

  constructor(
    readonly role: OperatorRole,
    readonly config: OperatorConfig,
    side: Side<Half, State>,
    jobs: URL,
  ) {
    this.log = createLog(role, config.logLevel);
    this.store = new Store(config.data, role, OPERATOR_MIGRATIONS, "owner");
    this.runs = new RunBook(
      this.store,
      config.fixedCase ? { ...side, files: undefined } : side,
      (run, half, settings) => {
        const note = wrapNote(role === "gno" ? "gas" : "power", half, settings);
        if (note) this.log.warn({ run }, note);
      },
      config.maxRunsPerDay,
    );
    this.approvals = new Approvals(this.store, config.requireApproval ?? false);
    this.desk = new Desk(role, this.store, this.runs, this.approvals);
    this.pool = new SolverPool({ preload: [jobs], threads: config.solverThreads, heap: config.solverHeap });
    this.server = new RpcServer({
      role,
      security: config.security,
      log: this.log,
      onCrossing: this.logDisclosure,
      onOutcome: (outcome) => {
        config.onOutcome?.(outcome);
        const { run, fault } = outcome;
        if (!run || !fault || isWaiting(outcome)) return;
        if (fault.code === "CONTRACT_MISMATCH") this.runs.abandonDay(run);
        this.runs.recordFailure(run, fault.cause instanceof Error ? fault.cause.message : fault.code);
      },
    });
  }

  onClose(close: () => void): void {
    this.closers.push(close);
  }

  async close(): Promise<void> {
    this.server.close();
    for (const close of this.closers) close();
    await this.pool.close();
    // Calls that were cut off still write their endings to the store.
    await new Promise(setImmediate);
    this.store.close();
  }
}

/** A call that ends because the run waits for staff, or has stopped waiting, is no failure. */
function isWaiting({ method, code }: CallOutcome): boolean {
  if (code === "CANCELLED") return method === ControlServiceService.awaitStaff.path;
  return code === "APPROVAL_PENDING" || code === "NOT_READY";
}
