import { hashOf } from "../inputs/files.js";
import { Fault } from "../rpc/fault.js";
import type { Store } from "../store/store.js";
import type { HeldMessage } from "./types.js";

const OF_THIS_ATTEMPT = "attempt = (SELECT attempt FROM runs WHERE id = approvals.run)";

/** The messages that an operator holds back for its staff, and what they decided. */
export class Approvals {
  constructor(
    private readonly store: Store,
    private readonly required: boolean,
  ) {}

  /** Returns the message if it may leave. Otherwise it is held, and the call fails with a code alone. */
  pass<Message>(
    { run, day, round = 0 }: { run: string; day: number; round?: number },
    method: string,
    message: Message,
  ): Message {
    if (!this.required) return message;
    const [{ attempt }] = this.store.all<{ attempt: number }>("SELECT attempt FROM runs WHERE id = ?", run);
    const id = hashOf(JSON.stringify([run, day, attempt, round, method, message]));
    this.store.run(
      "INSERT OR IGNORE INTO approvals (id, run, day, attempt, method, at, message) VALUES (?, ?, ?, ?, ?, ?, ?)",
      ...[id, run, day, attempt, method, new Date().toISOString(), JSON.stringify(message)],
    );
    const [{ decision }] = this.store.all<{ decision: string }>(
      "SELECT decision FROM approvals WHERE id = ?",
      id,
    );
    if (decision === "approved") return message;
    throw new Fault(decision === "rejected" ? "REJECTED" : "APPROVAL_PENDING");
  }

  held(run: string): HeldMessage | undefined {
    if (!this.required) return undefined;
    const row = this.store.one<HeldMessage & { message: string }>(
      `SELECT id, day, method, at, message FROM approvals
       WHERE run = ? AND decision IS NULL AND ${OF_THIS_ATTEMPT} ORDER BY rowid DESC LIMIT 1`,
      run,
    );
    return row && { ...row, message: JSON.parse(row.message) };
  }

  /** Returns whether the message now has this decision. A decision cannot be changed. */
  decide(run: string, id: string, decision: "approved" | "rejected"): boolean {
    const sql = `UPDATE approvals SET decision = ?, decided = coalesce(decided, ?)
                 WHERE run = ? AND id = ? AND coalesce(decision, ?) = ? AND ${OF_THIS_ATTEMPT}`;
    return this.store.run(sql, decision, new Date().toISOString(), run, id, decision, decision) > 0;
  }
}
