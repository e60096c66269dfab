import { isDeepStrictEqual } from "node:util";
import type { Contract } from "../case/types.js";
import { InputError } from "../errors.js";
import type { AwaitStaffRequest, Readiness } from "../generated/gridpipe/control/v1/control.js";
import { hashOf, type InputFiles } from "../inputs/files.js";
import type { InputBook } from "../inputs/input-book.js";
import type { Run, RunBook } from "../operator/run-book.js";
import { Fault } from "../rpc/fault.js";
import type { Store } from "../store/store.js";
import { wrapNote } from "../time/coverage.js";
import { dateOf, isDated } from "../time/days.js";
import type { Approvals } from "./approvals.js";
import type { InputsStatus, RunStatus } from "./types.js";
import { reasonsToWait } from "./waits.js";

/** The staff asked for something that the run's state does not allow. */
export class OutOfTurn extends Error {}

/** A call that waits is answered after this long, before a deadline or a firewall can end it. */
const LONGEST_WAIT_MS = 15 * 60_000;

/** Where an operator's staff steer a run, and where the orchestrator waits for them. */
export class Desk<Half extends { contract: Contract }> {
  /** The orchestrator's waiting call for each run. */
  private readonly calls = new Map<string, { request: AwaitStaffRequest; answer(): void }>();

  constructor(
    private readonly role: "gno" | "eno",
    private readonly store: Store,
    private readonly runs: RunBook<Half, unknown>,
    private readonly approvals: Approvals,
  ) {}

  /** Answers once the readiness differs from what the orchestrator knows, or when it asks again. */
  async awaitStaff(request: AwaitStaffRequest, signal: AbortSignal): Promise<Readiness> {
    const { run: id, day, attempt, known } = request;
    await this.runs.retry(id, day, attempt);
    this.store.run(
      "UPDATE runs SET awaited = ? WHERE id = ? AND attempt = ? AND awaited < ?",
      day,
      id,
      attempt,
      day,
    );
    this.calls.get(id)?.answer();
    const { promise, answer } = answerable(signal);
    const call = { request, answer };
    this.calls.set(id, call);
    if (!isDeepStrictEqual(known, this.readiness(this.runs.require(id), day))) answer();
    await promise;
    if (signal.aborted) {
      if (this.calls.get(id) === call) this.calls.delete(id);
      throw new Fault("CANCELLED");
    }
    return this.readiness(this.runs.require(id), day);
  }

  status(run: Run): RunStatus {
    const day = run.daysDone + 1;
    const own = this.readiness(run, day);
    const last = this.calls.get(run.id)?.request;
    const request = last?.day === day && last.attempt === run.attempt ? last : undefined;
    const [other, setback] = [request?.other, request?.setback];
    const party = this.role === "gno" ? ("eno" as const) : ("gno" as const);
    const contract = this.runs.inputs?.half(run, run.begun || 1)?.contract;
    return {
      day,
      date: contract && isDated(contract) ? dateOf(contract, day) : undefined,
      name: run.name ?? undefined,
      live: Boolean(run.live),
      ready: own.ready,
      begun: run.begun === day,
      redo: own.redo,
      redoable: this.whyNoRedo(run, run.daysDone) === undefined,
      waitingFor: [
        ...reasonsToWait(own, other).map((reason) => ({ party: this.role, reason })),
        ...(other ? reasonsToWait(other, own) : []).map((reason) => ({ party, reason })),
      ],
      setback: setback ? Fault.fromDetails(setback)?.message : undefined,
      held: this.approvals.held(run.id),
    };
  }

  /** The files that the next day would take, checked. */
  inputsStatus(run: Run): InputsStatus {
    const day = run.daysDone + 1;
    const { files, uploaded } = this.inputs.files(run.id);
    const { side } = this.inputs.source;
    const before: Record<string, string> = JSON.parse(this.inputs.manifest(run.id, day - 1) ?? "{}");
    const listed = [...files].map(([path, content]) => ({
      path,
      bytes: content.length,
      source: uploaded.has(path) ? ("upload" as const) : ("folder" as const),
      changed: day > 1 && before[path] !== hashOf(content),
    }));
    try {
      const { half } = this.inputs.fitFor(run, day);
      const warning = wrapNote(side, half, { ...run.settings, days: day });
      return { day, side, files: listed, warning };
    } catch (error) {
      const problem = inputProblem(error);
      if (problem === undefined) throw error;
      return { day, side, files: listed, problem };
    }
  }

  /** Hands in files, or with none goes back to the case folder. A day that has not begun is then no longer ready. */
  handIn(run: Run, files: InputFiles | undefined): void {
    this.store.atomically(() => {
      if (files) this.inputs.upload(run, run.daysDone + 1, files);
      else this.inputs.dropUploads(run.id);
      this.inputs.release(run.id, run.begun + 1);
    });
    this.calls.get(run.id)?.answer();
  }

  /** Being ready fixes the day's inputs as they are now. */
  declare(run: Run, day: number, ready: boolean): void {
    if (!run.live) throw new OutOfTurn("This run is not live, so its days start by themselves.");
    if (day !== run.daysDone + 1)
      throw new OutOfTurn(`The next day is day ${run.daysDone + 1}, not day ${day}.`);
    if (day === run.begun) throw new OutOfTurn(`Day ${day} has begun, and keeps its inputs.`);
    if (ready) this.inputs.fix(run.id, [day], this.inputs.fitFor(run, day).files);
    else this.inputs.release(run.id, day);
    this.calls.get(run.id)?.answer();
  }

  askRedo(run: Run, day: number, wanted: boolean): void {
    const obstacle = this.whyNoRedo(run, day);
    if (obstacle) throw new OutOfTurn(obstacle);
    if (wanted) this.store.run("UPDATE runs SET redo = ? WHERE id = ?", day, run.id);
    else this.store.run("UPDATE runs SET redo = -abs(redo) WHERE id = ?", run.id);
    this.calls.get(run.id)?.answer();
  }

  decide(run: Run, message: string, decision: "approved" | "rejected"): void {
    if (!this.approvals.decide(run.id, message, decision)) {
      throw new OutOfTurn(
        "No message with this id is waiting for a decision. Look at the run's status again.",
      );
    }
    this.calls.get(run.id)?.answer();
  }

  get inputs(): InputBook<Half> {
    if (!this.runs.inputs) throw new OutOfTurn("This operator's case is fixed.");
    return this.runs.inputs;
  }

  private whyNoRedo({ id, live, daysDone, begun }: Run, day: number): string | undefined {
    if (!live) return "Only a day of a live run can be redone.";
    if (daysDone === 0) return "No day is finished yet.";
    if (day !== daysDone) return `Only the latest finished day can be redone, which is day ${daysDone}.`;
    const followed = this.store.one("SELECT 1 FROM earlier_days WHERE run = ? AND day > ?", id, day);
    return begun > day || followed
      ? `Day ${day + 1} has been started from day ${day}, which must stay.`
      : undefined;
  }

  private readiness(run: Run, day: number): Readiness {
    return {
      ready: !run.live || this.inputs.manifest(run.id, day) !== undefined,
      holding: this.approvals.held(run.id)?.day === day,
      redo: day > 1 && run.redo === day - 1 && run.begun < day,
    };
  }
}

/** The words of an error that the operator's own files caused. */
export function inputProblem(error: unknown): string | undefined {
  const cause = error instanceof Fault ? error.cause : error;
  return cause instanceof InputError ? cause.message : undefined;
}

function answerable(signal: AbortSignal): { promise: Promise<void>; answer(): void } {
  let answer = () => {};
  const promise = new Promise<void>((resolve) => {
    const timer = setTimeout(resolve, LONGEST_WAIT_MS).unref();
    answer = () => {
      clearTimeout(timer);
      resolve();
    };
  });
  signal.addEventListener("abort", answer);
  return { promise, answer };
}
