import { isDeepStrictEqual } from "node:util";
import * as z from "zod";
import type { Contract } from "../case/types.js";
import { Fault } from "../rpc/fault.js";
import { labelsOf } from "../run/labels.js";
import { type RunSettings, runSettingsSchema } from "../run/settings.js";
import type { DayReport } from "../run/summary.js";
import type { Store } from "../store/store.js";
import { demandCovered } from "../time/coverage.js";
import { DayBook } from "./day-book.js";
import { matchesFingerprint, runFingerprint } from "./fingerprint.js";

/** What differs between the two operators' books: their half of the case, and what a day hands on. */
export interface Side<Half, State> {
  read(settings: RunSettings): Half;
  initialState(half: Half): State;
}

interface Run {
  settings: RunSettings;
  fingerprint: string;
  /** The latest day that the orchestrator has started. */
  begun: number;
}

/** An operator's runs. It keeps days in order, and lets one call at a time work on a run. */
export class RunBook<Half extends { contract: Contract }, State> {
  private readonly turns = new Map<string, Promise<unknown>>();
  private cached?: { key: string; half: Half };

  constructor(
    private readonly store: Store,
    private readonly side: Side<Half, State>,
    private readonly onOpen?: (run: string, half: Half, settings: RunSettings) => void,
  ) {}

  /** Starts a run, or extends one. The days that it already had must still see the same case. */
  open(id: string, settings: RunSettings): Promise<Contract> {
    if (!z.uuid().safeParse(id).success) throw new Fault("INVALID_MESSAGE", "The run's id is no UUID.");
    return this.inTurn(id, async () => {
      const half = this.side.read(settings);
      demandCovered(half, settings);
      const known = this.find(id);
      if (known) {
        const asStored = JSON.parse(JSON.stringify({ ...settings, days: known.settings.days }));
        if (!isDeepStrictEqual(asStored, known.settings) || settings.days < known.settings.days) {
          throw new Fault("CONFLICT", "The run exists with other settings.");
        }
        demandUnchanged(half, known);
      }
      const { name, gasUnit } = half.contract;
      this.store.run(
        `INSERT INTO runs (id, created, settings, case_name, gas_unit, labels, fingerprint) VALUES (?, ?, ?, ?, ?, ?, ?)
         ON CONFLICT (id) DO UPDATE SET settings = excluded.settings, fingerprint = excluded.fingerprint`,
        ...[
          id,
          new Date().toISOString(),
          JSON.stringify(settings),
          name,
          gasUnit,
          JSON.stringify(labelsOf(half.contract)),
          runFingerprint(half, settings),
        ],
      );
      this.onOpen?.(id, half, settings);
      return half.contract;
    });
  }

  /** Starts the day after the last finished one, or takes up the current one again. */
  beginDay<T>(id: string, day: number, work: (book: DayBook<Half, State>) => Promise<T>): Promise<T> {
    return this.inTurn(id, () => {
      const run = this.require(id);
      const isNext = day === run.begun + 1 && (day === 1 || this.stateAfter(id, day - 1) !== undefined);
      if (day < 1 || day > run.settings.days || !(isNext || day === run.begun)) {
        throw new Fault("OUT_OF_ORDER", `Day ${day} was asked for while day ${run.begun} is the latest.`);
      }
      this.cached = undefined;
      const book = this.dayBook(id, run, day);
      this.store.run("UPDATE runs SET begun = ? WHERE id = ?", day, id);
      this.store.run("DELETE FROM failures WHERE run = ?", id);
      this.store.run("DELETE FROM steps WHERE run = ? AND day < ?", id, day);
      return work(book);
    });
  }

  /** Works on the day that has been begun. */
  continueDay<T>(id: string, day: number, work: (book: DayBook<Half, State>) => Promise<T>): Promise<T> {
    return this.inTurn(id, () => {
      const run = this.require(id);
      if (day < 1 || day !== run.begun)
        throw new Fault("OUT_OF_ORDER", `Day ${day} has not been begun, or is past.`);
      return work(this.dayBook(id, run, day));
    });
  }

  contract(id: string): Contract {
    return this.half(this.require(id)).contract;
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

  private dayBook(id: string, run: Run, day: number): DayBook<Half, State> {
    const half = this.half(run);
    const state = this.stateAfter(id, day - 1) ?? this.side.initialState(half);
    return new DayBook(this.store, id, day, run.settings, half, state);
  }

  /** The files are read again, and compared, at the start of every day. Its steps share that reading. */
  private half(run: Run): Half {
    if (this.cached?.key !== run.fingerprint) {
      const half = this.side.read(run.settings);
      demandUnchanged(half, run);
      this.cached = { key: run.fingerprint, half };
    }
    return this.cached.half;
  }

  private stateAfter(id: string, day: number): State | undefined {
    const row = this.store.one<{ state: string }>(
      "SELECT state FROM days WHERE run = ? AND day = ?",
      id,
      day,
    );
    return row && JSON.parse(row.state);
  }

  private find(id: string): Run | undefined {
    const row = this.store.one<Omit<Run, "settings"> & { settings: string }>(
      "SELECT * FROM runs WHERE id = ?",
      id,
    );
    return row && { ...row, settings: runSettingsSchema.parse(JSON.parse(row.settings)) };
  }

  private require(id: string): Run {
    const run = this.find(id);
    if (!run) throw new Fault("UNKNOWN_RUN");
    return run;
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
