import { Fault } from "../rpc/fault.js";
import type { RunSettings } from "../run/settings.js";
import type { DayReport } from "../run/summary.js";
import type { Store } from "../store/store.js";
import { digestOf } from "./fingerprint.js";

/** One day of one run. Each step is done once and stored, so a repeated call gets the first answer. */
export class DayBook<Half, State> {
  constructor(
    private readonly store: Store,
    readonly run: string,
    readonly day: number,
    readonly settings: RunSettings,
    readonly half: Half,
    /** What the day before handed on. */
    readonly state: State,
  ) {}

  /** The step's stored output, or else what `compute` gives, which must be plain JSON. */
  async step<T>(name: string, round: number, input: unknown, compute: () => Promise<T>): Promise<T> {
    const digest = digestOf(input);
    const done = this.row(name, round);
    if (done && done.input_digest !== digest)
      throw new Fault("CONFLICT", `Step ${name} ${round} had other input.`);
    if (done) return JSON.parse(done.output);
    const output = JSON.stringify(await compute());
    this.store.run(
      "INSERT INTO steps VALUES (?, ?, ?, ?, ?, ?)",
      this.run,
      this.day,
      name,
      round,
      digest,
      output,
    );
    // A first answer passes through JSON too, so it equals a repeated one to the bit.
    return JSON.parse(output);
  }

  /** The output of a step that must have been done. */
  recall<T>(name: string, round: number): T {
    const done = this.row(name, round);
    if (!done) throw new Fault("OUT_OF_ORDER", `Step ${name} ${round} has not been done.`);
    return JSON.parse(done.output);
  }

  /** The output of a step's last round, if it has had one. */
  latest<T>(name: string): T | undefined {
    const sql = "SELECT output FROM steps WHERE run = ? AND day = ? AND name = ? ORDER BY round DESC LIMIT 1";
    const done = this.store.one<{ output: string }>(sql, this.run, this.day, name);
    return done && JSON.parse(done.output);
  }

  /** Ends the day, with what the next one starts from. Only the first ending counts. */
  finish(state: State, report: DayReport): void {
    this.store.run(
      "INSERT OR IGNORE INTO days VALUES (?, ?, ?, ?)",
      ...[this.run, this.day, JSON.stringify(state), JSON.stringify(report)],
    );
  }

  private row(name: string, round: number): { input_digest: string; output: string } | undefined {
    const sql = "SELECT input_digest, output FROM steps WHERE run = ? AND day = ? AND name = ? AND round = ?";
    return this.store.one(sql, this.run, this.day, name, round);
  }
}
