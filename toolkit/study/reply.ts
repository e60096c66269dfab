/** What a study keeps of an outcome, in the form that crosses a queue and goes into its store. */
import { gunzipSync, gzipSync } from "node:zlib";
import type { RunResult } from "../../lib/run/result.js";
import type { Trial } from "../compare/trial.js";
import { describeVerdict } from "../verify/describe.js";
import type { Outcome } from "./job.js";

export interface Brief {
  /** Without its tables and notes. A scenario that failed has none. */
  trial?: Trial;
  /** Why the scenario failed, or did not pass its audit. */
  reason?: string;
}

export interface Reply extends Brief {
  /** The whole result, compressed. */
  packed?: string;
}

export function replyOf(outcome: Outcome): Reply {
  if ("reason" in outcome) return outcome;
  const { result, seconds, verdict } = outcome.trial;
  const { days } = result.summary;
  const unsolved = days.find(({ status }) => status !== "ok");
  const briefDays = days.map(({ day, status, gap, exchanges, bytesExchanged }) => {
    return { day, status, gap, exchanges, bytesExchanged, notes: [] };
  });
  return {
    trial: {
      result: { summary: { ...result.summary, days: briefDays }, tables: [] },
      seconds,
      verdict: { ...verdict, violations: [], notes: [] },
    },
    reason:
      verdict.outcome === "failed"
        ? describeVerdict(verdict).split("\n", 2).join("")
        : unsolved && `Day ${unsolved.day}: ${unsolved.notes[0] ?? `${unsolved.status}.`}`,
    packed: gzipSync(JSON.stringify(result)).toString("base64"),
  };
}

export function unpackResult(packed: string): RunResult {
  return JSON.parse(gunzipSync(Buffer.from(packed, "base64")).toString());
}
