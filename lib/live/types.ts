/** What an operator's API tells its staff of a run. The operator's page and `gridpipe live` read it. */
import type { Side } from "../case/types.js";
import type { Wait } from "../run/waiting.js";

/** A message that waits for the staff's decision. */
export interface HeldMessage {
  /** A hash of the message and its place in the run. A decision names it, so it holds for nothing else. */
  id: string;
  day: number;
  /** The gRPC method that would carry it. */
  method: string;
  at: string;
  message: unknown;
}

export interface RunStatus {
  /** The next day to be finished, and its date in a dated case. */
  day: number;
  date?: string;
  name?: string;
  live: boolean;
  ready: boolean;
  begun: boolean;
  /** Whether these staff have asked to redo the day before, and whether they could. */
  redo: boolean;
  redoable: boolean;
  waitingFor: Omit<Wait, "since">[];
  /** Why the day's last attempt ended. */
  setback?: string;
  held?: HeldMessage;
}

export interface InputsStatus {
  day: number;
  side: Side;
  files: { path: string; bytes: number; source: "folder" | "upload"; changed: boolean }[];
  /** Why the day cannot be declared ready on these files. */
  problem?: string;
  warning?: string;
}

/** A finished day. `inputs` is a hash of its files, which a day from a store of version 1 may lack. */
export interface DayRecord {
  day: number;
  inputs?: string;
  earlier: { version: number; replaced: string; inputs?: string }[];
}
