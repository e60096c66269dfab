import { isDeepStrictEqual } from "node:util";
import * as z from "zod";
import { contractDigest } from "../case/contract.js";
import type { Contract } from "../case/types.js";
import { InputError } from "../errors.js";
import { type CaseFolder, InputBook } from "../inputs/input-book.js";
import { range } from "../numbers.js";
import { countDay } from "../policy/day-count.js";
import { Fault } from "../rpc/fault.js";
import { labelsOf } from "../run/labels.js";
import { type RunExtras, type RunSettings, runSettingsSchema } from "../run/settings.js";
import type { DayReport } from "../run/summary.js";
import { DiskFull } from "../store/faults.js";
import type { Store } from "../store/store.js";
import { demandCovered } from "../time/coverage.js";
import { DayBook } from "./day-book.js";
import { matchesFingerprint, runFingerprint } from "./fingerprint.js";

/** What differs between the two operators' books: their half of the case, and what a day hands on. */
export interface Side<Half, State> {
  /** Reads the operator's own case, or the one in `folder`. */
  read(settings: RunSettings, folder?: string): Half;
  initialState(half: Half): State;
  /** With this, each day keeps its own inputs. Without it, the case must stay as it is for the whole run. */
  files?: CaseFolder;
  /** What a day that was solved from `before` hands to one that is solved from `now`. */
  carryOver?(state: State, before: Half, now: Half): State;
}

export interface Run {
  id: string;
  settings: RunSettings;
  /** Of the one case that all its days are solved from. Empty where each day keeps its own inputs. */
  fingerprint: string;
  /** The latest day that the orchestrator has started. */
  begun: number;
  daysDone: number;
  name: string | null;
  live: 0 | 1;
  /** How often the orchestrator has started a day afresh. */
  attempt: number;
  /** The latest day that the orchestrator has waited for staff on. */
  awaited: number;
  /** The day that the staff want redone. Once they withdraw that, it is minus the day. */
  redo: number;
  /** The digest of the contract that both operators were last seen to hold. */
  agreed: string | null;
}

/** How many runs of an older store a service looks at as it starts. Any other waits until it is resumed. */
const ADOPTED_AT_START = 50;

/** An operator's runs. It keeps days in order, and lets one call at a time work on a run. */
export class RunBook<Half extends { contract: Contract }, State> {
  readonly inputs?: InputBook<Half>;
  private readonly turns = new Map<string, Promise<unknown>>();
  private cached?: { key: string; half: Half };

  constructor(
    private readonly store: Store,
    private readonly side: Side<Half, State>,
    private readonly onOpen?: (run: string, half: Half, settings: RunSettings) => void,
    private readonly maxRunsPerDay?: number,
  ) {
    this.inputs = side.files && new InputBook(store, side.files, side.read);
  }

  /** Starts a run, or extends one. Returns the contract of its latest day. */
  open(id: string, settings: RunSettings, { name, live = false }: RunExtras = {}): Promise<Contract> {
    if (!z.uuid().safeParse(id).success) throw new Fault("INVALID_MESSAGE", "The run's id is no UUID.");
    if (live && !this.inputs) throw new Fault("NO_LIVE_RUNS");
    return this.inTurn(id, async () => {
      const known = this.find(id);
      if (known) {
        const asStored = JSON.parse(JSON.stringify({ ...settings, days: known.settings.days }));
        const same = isDeepStrictEqual(asStored, known.settings) && Boolean(known.live) === live;
        if (!same || settings.days < known.settings.days) {
          throw new Fault("CONFLICT", "The run exists with other settings.");
        }
        this.adopt(known);
      }
      // Files that are being edited must not stop a run whose day has its inputs already.
      const fixed = known && this.inputs?.half(known, known.begun || 1);
      const half = fixed ?? this.inputs?.current({ id, settings }).half ?? this.side.read(settings);
      if (!fixed && !live) demandCovered(half, settings);
      if (known && !this.inputs) demandUnchanged(half, known);
      this.store.run(
        `INSERT INTO runs (id, created, settings, case_name, gas_unit, labels, fingerprint, name, live)
         VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)
         ON CONFLICT (id) DO UPDATE SET settings = excluded.settings, fingerprint = excluded.fingerprint`,
        ...[
          id,
          new Date().toISOString(),
          JSON.stringify(settings),
          half.contract.name,
          half.contract.gasUnit,
          JSON.stringify(labelsOf(half.contract)),
        ],
        ...[this.inputs ? "" : runFingerprint(half, settings), name ?? null, Number(live)],
      );
      this.onOpen?.(id, half, settings);
      return half.contract;
    });
  }

  /** Starts the day after the last finished one, or takes up the current one again. */
  beginDay<T>(id: string, day: number, work: (book: DayBook<Half, State>) => Promise<T>): Promise<T> {
    return this.inTurn(id, () => {
      const run = this.adopt(this.require(id));
      const isNext = day === run.begun + 1 && day === run.daysDone + 1;
      if (day < 1 || (day > run.settings.days && !run.live) || !(isNext || day === run.begun)) {
        throw new Fault("OUT_OF_ORDER", `Day ${day} was asked for while day ${run.begun} is the latest.`);
      }
      if (this.inputs && !this.inputs.manifest(id, day)) {
        if (run.live) throw new Fault("NOT_READY");
        this.inputs.fix(id, [day], this.inputs.fitFor(run, day).files);
      }
      this.cached = undefined;
      const book = this.dayBook(run, day);
      this.store.atomically(() => {
        const inputs = this.inputs?.manifest(id, day) ?? run.fingerprint;
        if (isNext) countDay(this.store, { contract: book.half.contract, day, inputs }, this.maxRunsPerDay);
        this.store.run("UPDATE runs SET begun = ? WHERE id = ?", day, id);
        this.store.run("DELETE FROM failures WHERE run = ?", id);
        this.store.run("DELETE FROM steps WHERE run = ? AND day < ?", id, day);
      });
      return work(book);
    });
  }

  /** Works on the day that has been begun. */
  continueDay<T>(id: string, day: number, work: (book: DayBook<Half, State>) => Promise<T>): Promise<T> {
    return this.inTurn(id, () => {
      const run = this.adopt(this.require(id));
      if (day < 1 || day !== run.begun)
        throw new Fault("OUT_OF_ORDER", `Day ${day} has not been begun, or is past.`);
      const book = this.dayBook(run, day);
      // The ENO asks for a comparison when its contract has changed, so this finds a change on one side alone.
      if (run.agreed && run.agreed !== contractDigest(book.half.contract))
        throw new Fault("CONTRACT_MISMATCH");
      return work(book);
    });
  }

  /** A day that has been begun, to be read and not worked on. */
  recallDay(id: string, day: number): DayBook<Half, State> {
    return this.dayBook(this.adopt(this.require(id)), day);
  }

  /** Starts `day` afresh if `attempt` is a new one. A finished version of the day is kept aside. */
  async retry(id: string, day: number, attempt = 0): Promise<void> {
    if (attempt <= this.require(id).attempt) return;
    await this.inTurn(id, async () => {
      const run = this.adopt(this.require(id));
      if (attempt <= run.attempt) return;
      if (day < Math.max(1, run.daysDone))
        throw new Fault("OUT_OF_ORDER", "Only the latest day can be redone.");
      // The orchestrator may have acted on a request just before it was withdrawn.
      if (run.live && run.awaited > day && Math.abs(run.redo) !== day) {
        throw new Fault("OUT_OF_ORDER", "The staff have not agreed to a redo.");
      }
      this.store.atomically(() => {
        this.store.run(
          `INSERT INTO earlier_days
           SELECT run, day, 1 + (SELECT count(*) FROM earlier_days WHERE run = days.run AND day = days.day), ?, report, ?
           FROM days WHERE run = ? AND day = ?`,
          ...[new Date().toISOString(), this.inputs?.manifest(id, day) ?? null, id, day],
        );
        this.store.run("DELETE FROM days WHERE run = ? AND day = ?", id, day);
        this.store.run("UPDATE runs SET attempt = ?, awaited = ?, redo = 0 WHERE id = ?", attempt, day, id);
        this.forget(id, day);
      });
    });
  }

  /** Lets the day in progress take other inputs. It is for a day of which nothing has been sent. */
  abandonDay(id: string): void {
    const run = this.find(id);
    if (run && !run.live && run.begun > run.daysDone) this.store.atomically(() => this.forget(id, run.begun));
  }

  /** Notes the contract that both operators hold, or that this is not known. */
  agree(id: string, contract: Contract | undefined): void {
    this.store.run("UPDATE runs SET agreed = ? WHERE id = ?", contract ? contractDigest(contract) : null, id);
  }

  /** Of the latest day that has been begun, or else of day 1. */
  latestHalf(id: string): Half {
    const run = this.adopt(this.require(id));
    return this.half(run, run.begun || 1);
  }

  contract(id: string): Contract {
    return this.latestHalf(id).contract;
  }

  settings(id: string): RunSettings {
    return this.require(id).settings;
  }

  report(id: string, day: number): DayReport {
    this.require(id);
    const row = this.store.one<{ report: string }>(
      "SELECT report FROM days WHERE run = ? AND day = ?",
      id,
      day,
    );
    if (!row) throw new Fault("OUT_OF_ORDER", `Day ${day} is not finished.`);
    return JSON.parse(row.report);
  }

  /** The private reason for the run's last failure. */
  failure(id: string): string | undefined {
    return this.store.one<{ reason: string }>("SELECT reason FROM failures WHERE run = ?", id)?.reason;
  }

  /** The run need not exist: it may have failed to open. */
  recordFailure(id: string, reason: string): void {
    this.store.run("INSERT OR REPLACE INTO failures VALUES (?, ?, ?)", id, new Date().toISOString(), reason);
  }

  /** Stores the inputs of an older store's latest runs, where the case folder still holds them. */
  adoptOlderRuns(): void {
    const sql = "SELECT id FROM runs WHERE fingerprint <> '' ORDER BY rowid DESC LIMIT ?";
    for (const { id } of this.store.all<{ id: string }>(sql, ADOPTED_AT_START)) {
      try {
        this.adopt(this.require(id));
      } catch (error) {
        if (![Fault, InputError, DiskFull].some((kind) => error instanceof kind)) throw error;
      }
    }
  }

  find(id: string): Run | undefined {
    const row = this.store.one<Omit<Run, "settings"> & { settings: string }>(
      "SELECT *, (SELECT coalesce(max(day), 0) FROM days WHERE run = runs.id) AS daysDone FROM runs WHERE id = ?",
      id,
    );
    return row && { ...row, settings: runSettingsSchema.parse(JSON.parse(row.settings)) };
  }

  require(id: string): Run {
    const run = this.find(id);
    if (!run) throw new Fault("UNKNOWN_RUN");
    return run;
  }

  /** A run from a store of version 1 has only a fingerprint. Files that match it become the inputs of its days. */
  private adopt(run: Run): Run {
    const { inputs } = this;
    if (!inputs || run.fingerprint === "") return run;
    const { files, half } = inputs.current(run);
    if (run.begun > 0) demandUnchanged(half, run);
    this.store.atomically(() => {
      inputs.fix(
        run.id,
        range(run.begun).map((d) => d + 1),
        files,
      );
      this.store.run("UPDATE runs SET fingerprint = '' WHERE id = ?", run.id);
    });
    return { ...run, fingerprint: "" };
  }

  private forget(id: string, day: number): void {
    this.inputs?.release(id, day);
    this.store.run("DELETE FROM steps WHERE run = ? AND day >= ?", id, day);
    this.store.run("UPDATE runs SET begun = min(begun, ?) WHERE id = ?", day - 1, id);
  }

  private dayBook(run: Run, day: number): DayBook<Half, State> {
    const half = this.half(run, day);
    return new DayBook(this.store, run.id, day, run.settings, half, this.stateBefore(run, day, half));
  }

  /** A case that must stay as it is gets read again, and compared, at the start of every day. */
  private half(run: Run, day: number): Half {
    if (this.inputs) return this.inputs.half(run, day) ?? this.inputs.current(run).half;
    if (this.cached?.key !== run.fingerprint) {
      const half = this.side.read(run.settings);
      demandUnchanged(half, run);
      this.cached = { key: run.fingerprint, half };
    }
    return this.cached.half;
  }

  private stateBefore(run: Run, day: number, half: Half): State {
    const sql = "SELECT state FROM days WHERE run = ? AND day = ?";
    const row = this.store.one<{ state: string }>(sql, run.id, day - 1);
    if (!row) return this.side.initialState(half);
    const state: State = JSON.parse(row.state);
    const before = this.inputs?.half(run, day - 1) ?? half;
    return before === half ? state : (this.side.carryOver?.(state, before, half) ?? state);
  }

  private async inTurn<T>(id: string, work: () => Promise<T>): Promise<T> {
    const turn = (this.turns.get(id) ?? Promise.resolve()).then(work, work);
    this.turns.set(id, turn);
    try {
      return await turn;
    } finally {
      if (this.turns.get(id) === turn) this.turns.delete(id);
    }
  }
}

function demandUnchanged(half: { contract: Contract }, run: Run): void {
  if (matchesFingerprint(half, run.settings.days, run.fingerprint)) return;
  throw new Fault(
    "CASE_CHANGED",
    `The case differs from the one that the run began with. Only profile rows after day ${run.settings.days}${run.settings.lookAhead ? " and its look-ahead" : ""} may change.`,
  );
}
